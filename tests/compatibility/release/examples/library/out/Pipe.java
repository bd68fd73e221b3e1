import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

public class Main {
    static void say(Object it) { System.out.println(it); }
    static int line() { return new Throwable().getStackTrace()[1].getLineNumber(); }
    static <T> T trace(T it) { System.out.print("(" + it + ") "); return it; }

    static int minus(int a, int b) { return a - b; }
    static int apply(IntUnaryOperator f, int n) { return f.applyAsInt(n); }
    static String join(String first, Object... rest) { return first + List.of(rest); }
    static void fail(String message) throws IOException { throw new IOException(message); }

    static final int EIGHT = minus(10, 2);
    final int step = Math.max(1, 3);
    int down(int n) { return minus(n, step); }
    int twice(int n) { return this.down(down(n)); }

    public static void main(String[] arguments) {
        say(minus(minus(EIGHT, 1), 2));
        var main = new Main();
        say(main.twice(10));
        say(minus(minus(trace(9), trace(3)), trace(1)));

        System.out.println("qualified");
        say(new ArrayList<>(List.<Object>of("generic", 2)));
        say(join(null, 1, 2));
        say(apply((n -> n * n), 7));
        List.of("lambda").forEach(x -> say(x));

        // Looser than `||`, tighter than `? :` and `=`.
        int x = minus(1 + 2 | 4, 1), f = 0, rest = 5;
        say(Boolean.logicalXor(x > 9 || f == 0, true) ? "yes" : minus(rest, x));

        try { fail("failed"); } catch (IOException e) { say(e.getMessage()); }

        say(join(join("lines " + line(),
            line()), // a comment
            line()))
            ;
    }
}
