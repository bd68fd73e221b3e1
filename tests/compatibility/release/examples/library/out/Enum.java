import java.lang.reflect.Modifier;
import java.util.function.IntSupplier;

public class Main {
    static void say(Object it) { System.out.println(it); }
    static int line() { return new Throwable().getStackTrace()[1].getLineNumber(); }

    static final int RED = 0,   // stop
         GREEN = 1, // go
         BLUE = 2;
    static final int ONLY = 0;
    private static final int next = 0, value = 1, constant = 2;

    // Java's own enums are untouched, and may hold the new member.
    enum Suit { HEARTS, SPADES; static final int LOW = 0, HIGH = 1; }
    interface Directions { static final int NORTH = 0, SOUTH = 1; }
    record Box<T>(T content) { public static final int SMALL = 0, LARGE = 1; }
    class Inner { static final int OFF = 0, ON = 1; }

    @interface Colour { int value(); }

    @Colour(BLUE)
    String name(int colour) {
        return switch (colour) { case RED -> "red"; case GREEN -> "green"; default -> "other"; };
    }

    public static void main(String[] arguments) throws NoSuchFieldException {
        say(RED + " " + GREEN + " " + BLUE + " " + ONLY);
        say(next + " " + value + " " + constant);
        say(Suit.SPADES + " " + Suit.HIGH + " " + Directions.SOUTH + " " + Box.LARGE + " " + Inner.ON);
        byte narrow = BLUE;
        IntSupplier supplier = () -> GREEN;
        say(narrow + " " + new Main().name(supplier.getAsInt()));
        say(Modifier.toString(Main.class.getDeclaredField("BLUE").getModifiers()));
        say(Modifier.toString(Main.class.getDeclaredField("value").getModifiers()));
        say(line());
    }
}
