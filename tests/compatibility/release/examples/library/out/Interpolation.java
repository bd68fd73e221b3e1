import java.util.List;
import java.util.function.Function;

public class Main {
    static final int ANSWER = 42;
    static final String CONSTANT = ("" + "answer " + ANSWER);
    static int count;

    final String name;

    Main(int id) { this((("" + "#").concat("" + (id + 1)))); }
    Main(String name) { this.name = name; }

    <T> String describe(T value) { return (("").concat("" + (this.name)) + " holds " + value); }

    static int next() { return ++count; }
    static void show(String text) { System.out.println("[" + text + "]"); }

    public static void main(String[] args) {
        String who = "world";
        show(("" + "hello " + who + "!"));

        // Always a String
        show((""));
        show(((("").concat("" + (1))).concat("" + (2))));
        show(((((((("").concat("" + ('a'))).concat("" + ('b')) + " ").concat("" + (1 + 2)) + " ").concat("" + (1.5f)) + " ").concat("" + (1L << 40)) + " ").concat("" + (1 < 2))));
        Object nothing = null;
        show(((("").concat("" + (null)) + nothing).concat("" + ((char[]) null))));
        show((("").concat("" + (((("").concat("" + (12))).concat("" + (34))).length()))));

        // Text
        show(("" + "  spaces  // no comment /* nor this */ "));
        show(("" + "{" + "}" + " " + "{" + who + "}" + " " + "{" + "who" + "}" + " " + "}" + "{"));
        show((("" + "\"q\" \\ \101 \u0042 \\u0043 a\tb ").concat("" + ("\u00e9\ud800".equals(("" + "\u00e9\ud800"))))));

        // Any expression
        show(((("").concat("" + ("}" + '}' + "{\"")) + " " + who + " ").concat("" + ( /* } */ count > 0 ? "some" : "none"))));
        show(((("").concat("" + (new int[] {7, 8}[1])) + " ").concat("" + (List.of(1, 2).stream().map(n -> { return (("" + "<").concat("" + (n * 2)) + ">"); }).toList()))));
        show((("" + "a").concat("" + ((("" + "b").concat("" + (("" + "c" + who))))))));
        show(switch (args.length) { default -> { yield (("").concat("" + (switch (who) { case "world" -> 1; default -> 2; }))); } });
        Function<Integer, String> label = n -> ("" + "n=" + n);
        show(label.apply(3));
        show(new Main(1).describe(List.of('x')));

        // Once, and in order
        show((((("").concat("" + (next())) + " " + count + " ").concat("" + (next())) + " ").concat("" + (count++)) + " " + count));
        StringBuilder text = new StringBuilder("a");
        show(((("" + text + " ").concat("" + (text.append("b"))) + " ").concat("" + (text.append("c")))));

        // `$` is still a name, and constants give a constant.
        int $ = 5, string = 6, literal = 7;
        show(("" + "$" + $ + " " + string + " " + literal) + $);
        switch ("answer 42") {
            case ("" + "answer " + ANSWER) -> show(CONSTANT);
            default -> show("no constant");
        }

        try {
            show((((("").concat("" + (next())) + " ").concat("" + (
                nothing.hashCode())) + " ").concat("" + ( // throws
            next()))));
        } catch (NullPointerException e) {
            show((("" + "line ").concat("" + (e.getStackTrace()[0].getLineNumber())) + ", count " + count));
        }
    }
}
