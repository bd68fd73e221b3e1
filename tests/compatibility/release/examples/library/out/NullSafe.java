import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

public class Main {
    static void say(Object it) { System.out.println(it); }
    static int line() { return new Throwable().getStackTrace()[1].getLineNumber(); }
    static <T> T trace(T it) { System.out.print("(" + it + ") "); return it; }

    static class Node {
        int value;
        Node next;
        Node(int value, Node next) { this.value = value; this.next = next; }
        int plus(int n) { return value + n; }
        <T> List<T> wrap(T it) { return List.of(it); }
        <T> void show(T label) { say(label + " " + value); }
        String read() throws IOException { throw new IOException("unreadable"); }
        @Override public String toString() { return "node " + value; }
    }

    static final Node NONE = null, LIST = new Node(1, new Node(2, null));
    static final int SECOND = (switch (0) { default -> { var it2 = ((switch (0) { default -> { var it3 = ((switch (0) { default -> { var it4 = (LIST); yield it4 == null ? null : it4.next; } })); yield it3 == null ? null : it3.value; } })); yield (true ? it2 : null) != null ? it2 : (-1); } });
    final Integer missing = (switch (0) { default -> { var it5 = (NONE); yield it5 == null ? null : it5.value; } });
    final Supplier<String> later = () -> (switch (0) { default -> { var it6 = ((switch (0) { default -> { var it7 = (missing); yield it7 == null ? null : it7.toString(); } })); yield (true ? it6 : null) != null ? it6 : ("nothing"); } });

    Main(int value) { say(value + " " + missing + " " + later.get()); }
    Main(Node node) { this((switch (0) { default -> { var it8 = ((switch (0) { default -> { var it9 = (node); yield it9 == null ? null : it9.value; } })); yield (true ? it8 : null) != null ? it8 : (0); } })); }

    static <T> T or(T it, T it1) { return (switch (0) { default -> { var it10 = (it); yield (true ? it10 : null) != null ? it10 : (it1); } }); }

    public static void main(String[] arguments) {
        say(SECOND + " " + (switch (0) { default -> { var it11 = ((switch (0) { default -> { var it12 = ((switch (0) { default -> { var it13 = (LIST); yield it13 == null ? null : it13.next; } })); yield it12 == null ? null : it12.next; } })); yield it11 == null ? null : it11.value; } }) + " " + (switch (0) { default -> { var it14 = (LIST); yield it14 == null ? null : it14.plus(1); } }) + " " + (switch (0) { default -> { var it15 = (LIST); yield it15 == null ? null : it15.<Object>wrap("x"); } }));
        new Main(NONE);

        say("-- once, in order, and only when needed");
        say((switch (0) { default -> { var it16 = (trace(LIST)); yield it16 == null ? null : it16.plus(trace(10)); } }));
        say((switch (0) { default -> { var it17 = (trace(NONE)); yield it17 == null ? null : it17.plus(trace(10)); } }));
        say((switch (0) { default -> { var it18 = (trace(NONE)); yield (true ? it18 : null) != null ? it18 : ((switch (0) { default -> { var it19 = (trace(LIST)); yield (true ? it19 : null) != null ? it19 : (trace(LIST.next)); } })); } }));
        int i = 0;
        say((switch (0) { default -> { var it20 = (LIST); yield it20 == null ? null : it20.plus(i++); } }) + " " + (switch (0) { default -> { var it21 = (NONE); yield it21 == null ? null : it21.plus(i++); } }) + " " + i);

        say("-- statements");
        { var it22 = trace(LIST); if (it22 != null) it22.show(trace("void")); }
        { var it23 = NONE; if (it23 != null) it23.show(trace("never")); }
        { var it24 = (switch (0) { default -> { var it25 = (LIST); yield it25 == null ? null : it25.next; } }); if (it24 != null) it24.<String>show("chain"); }
        (switch (0) { default -> { var it26 = (LIST); yield it26 == null ? null : it26.next; } }).show("plain call");
        if (i == 0) { var it27 = NONE; if (it27 != null) it27.show("never"); } else { var it28 = LIST; if (it28 != null) it28.value += 4; }
        { var it29 = NONE; if (it29 != null) it29.value = trace(9); }
        List.of(LIST).forEach(node -> { { var it30 = node; if (it30 != null) it30.show("lambda"); } });

        say("-- exceptions");
        try { say((switch (0) { default -> { var it31 = ((switch (0) { default -> { var it32 = (LIST); yield it32 == null ? null : it32.read(); } })); yield (true ? it31 : null) != null ? it31 : ("never"); } })); } catch (IOException e) { say(e.getMessage()); }
        try { say((switch (0) { default -> { var it33 = (NONE); yield it33 == null ? null : it33.next; } }).value); } catch (NullPointerException e) { say("only ?. is safe"); }

        say("-- types and precedence");
        Integer no = null, two = 2;
        Function<Integer, Integer> function = null;
        List<String> names = null;
        names = (switch (0) { default -> { var it34 = (names); yield (true ? it34 : null) != null ? it34 : (List.of()); } });
        say(((switch (0) { default -> { var it35 = (no); yield (true ? it35 : null) != null ? it35 : (no); } })) + " " + (("x")) + " " + ((switch (0) { default -> { var it36 = (no); yield (true ? it36 : null) != null ? it36 : ((3)); } })) + " " + ((switch (0) { default -> { var it37 = (i); yield (true ? it37 : null) != null ? it37 : (5); } })) + " " + or(null, names));
        function = (switch (0) { default -> { var it38 = (function); yield (true ? it38 : null) != null ? it38 : ((n -> n * 2)); } });
        say(function.apply(4));
        say(((switch (0) { default -> { var it39 = (two); yield (true ? it39 : null) != null ? it39 : (1 + 10); } })) + " " + ((switch (0) { default -> { var it40 = (two); yield (true ? it40 : null) != null ? it40 : (1 << 4); } })) + " " + ((switch (0) { default -> { var it41 = (two); yield (true ? it41 : null) != null ? it41 : (0); } }) > 1) + " " + (1 < (switch (0) { default -> { var it42 = (no); yield (true ? it42 : null) != null ? it42 : (3); } })));
        say((i == 1 ?.5 : 1) + " " + switch (i) { default -> { yield (switch (0) { default -> { var it43 = (new int[] {1, 2}); yield it43 == null ? null : it43.length; } }); } });

        say((switch (0) { default -> { var it44 = ((switch (0) { default -> { var it45 = (LIST); yield it45 == null ? null : it45.
            wrap(line()); } })); yield it44 == null ? null : it44. // a comment
            get(0); } }) + " " + ((switch (0) { default -> { var it46 = (no); yield (true ? it46 : null) != null ? it46 : (
            line()); } })));
        try {
            say((switch (0) { default -> { var it47 = (LIST); yield it47 == null ? null : it47.
                read(); } }));
        } catch (IOException e) { say(e.getStackTrace()[1].getLineNumber()); }
    }
}
