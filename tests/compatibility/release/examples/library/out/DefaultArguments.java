import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;

public class Main {
    static int count;
    int size = 3;

    static int add(int a) { int value1 = a + 1; return add(a, value1); } static int add(int a, int b) { int value2 = 10; return add(a, b, value2); } static int add(int a, int b, int c) { return a + b + c; }

    static void tick() { int value3 = ++count; tick(value3); } static void tick(final int a) { int value4 = ++count * 10 + a; tick(a, value4); } static void tick(final int a, final int b) { show(a, b); }

    static <T> List<T> repeat() { int value5 = 2; return repeat(value5); } static <T> List<T> repeat(int times) { T value6 = null; return repeat(times, value6); } static <T> List<T> repeat(int times, T item) { return Collections.nCopies(times, item); }

    int apply() { int value7 = size; return apply(value7); } int apply(int size) { IntUnaryOperator value8 = value -> value * size; return apply(size, value8); } int apply(int size, IntUnaryOperator value) { return value.applyAsInt(2); }

    // The value has the parameter's type, whatever other overloads there are.
    static String kind(String s) { long value9 = 1; return kind(s, value9); } static String kind(String s, long n) { return "long"; }
    static String kind(String s, int n) { return "int"; }
    static String small() { byte value10 = 1; return small(value10); } static String small(byte b) { int[] value11 = {2, 3}; return small(b, value11); } static String small(byte b, int[] xs) { char value12[] = {}; return small(b, xs, value12); } static String small(byte b, int[] xs, char cs[]) { return b + " " + xs[1] + " " + cs.length; }

    interface Greeter {
        default String greet() { String value13 = "you"; return greet(value13); } String greet(String name) ;
        default String twice() { String value14 = "all"; return twice(value14); } default String twice(String name) { return greet(name) + greet(); }
        static int one() { int value15 = 1; return one(value15); } static int one(int n) { return n; }
    }

    abstract static class Shape {
        int scale() { int value16 = 2; return scale(value16); } abstract int scale(int by) ;
        int outside() { int value17 = 0; return outside(value17); } native int outside(int n) ;
        int shift(int x, int y) { return 0; }
    }

    static class Square extends Shape {
        @Override int scale(int by) { return 7 * by; }
        int shift(int x) { int value18 = 1; return shift(x, value18); } @Override int shift(int x, int y) { return x + y; }
    }

    static class Box<T> {
        final String text;
        Box() { this(switch (0) { default -> { T value19 = null; yield value19; } }); } Box(T item) { this(item, switch (0) { default -> { long value20 = ++count; yield value20; } }); } Box(T item, long id) { this(item, id, switch (0) { default -> { int[] value21 = {(int) id, (int) id}; yield value21; } }); } Box(T item, long id, int[] twice) { text = item + " " + id + " " + twice[1]; }
        Box(T item, int other) { text = "wrong overload"; }
    }

    enum Coin {
        PENNY, DIME(10);
        final int cents;
        Coin() { this(switch (0) { default -> { int value22 = 1; yield value22; } }); } Coin(int cents) { this.cents = cents; }
    }

    record Point(int x, int y) {
        Point() { this(switch (0) { default -> { int value23 = 0; yield value23; } }); } Point(int x) { this(x, switch (0) { default -> { int value24 = x; yield value24; } }); } Point(int x, int y) { this.x = x; this.y = y; }
    }

    static int fail() throws IOException { throw new IOException(); }

    static int read() throws IOException {
        int value25 = fail(); return read(value25); } // throws
        static int read(int a) throws IOException { int value26 = fail(); return read(a, value26); } static int read(int a, final int b) // throws
    throws IOException {
        return fail();  // throws
    }

    static void show(Object... values) { System.out.println(Arrays.toString(values)); }

    public static void main(String[] args) {
        show(add(1), add(1, 5), add(1, 5, 0));
        tick();
        tick(7);
        tick(7, 8);
        show(count);
        show(repeat(), Main.<String>repeat(1), repeat(2, 'x'));
        show(new Main().apply(), new Main().apply(5));
        show(kind(""), kind("", 1), small());

        Greeter greeter = name -> "<" + name + ">";
        show(greeter.greet(), greeter.twice(), Greeter.one());
        show(new Square().scale(), new Square().shift(4));
        show(new Box<String>().text, new Box<>("a").text, Coin.PENNY.cents, Coin.DIME.cents);
        show(new Point(), new Point(4));

        for (int given = 0; given < 3; given++) {
            try {
                show(given == 0 ? read() : given == 1 ? read(1) : read(1, 2));
            } catch (IOException e) {
                show("line", e.getStackTrace()[1].getLineNumber());
            }
        }
    }
}
