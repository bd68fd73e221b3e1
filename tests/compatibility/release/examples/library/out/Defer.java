import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

public class Main {
    static void say(Object it) { System.out.println(it); }
    static int line() { return new Throwable().getStackTrace()[1].getLineNumber(); }
    static void close(String name) throws IOException { throw new IOException("cannot close " + name); }

    static { try { } finally { say("class ready"); } }

    final int size;

    Main() {
        try { size = 3; } finally { say("object ready"); }

    }

    <T> T first(List<T> list) {
        try {
        return list.get(0); } finally { say("after the value of return"); }
    }

    static int count() {
        int count = 1;
        try { count = 10; return count; } finally { count++; say("count is " + count); }


    }

    public static void main(String[] arguments) {
        {
            try {
            String later = "second";
            try { say("first"); } finally { say(later); } } finally { say("third"); }

        }
        say(new Main().first(List.of("head")));
        say(count());

        say("-- exceptions");
        try {
            try {
            try {
            if (arguments.length == 0) throw new IllegalStateException();
            try { } finally { say("never reached"); } } finally { close("file"); } } finally { say("still runs"); }
        } catch (IOException e) { say(e.getMessage()); }

        say("-- loops, switches and lambdas");
        for (int i = 0; ; i++) {
            try {
            if (i == 0) continue;
            break; } finally { say("end of round " + i); }
        }
        switch (arguments.length) {
            case 0: try { say("in group");
                    break; } finally { say("end of group"); }
            default: say("never");
        }
        say(switch (arguments.length) { default -> { try { yield "value"; } finally { say("end of rule"); } } });
        Supplier<String> supplier = () -> {
            try { return null; } finally { try { say("outer"); } finally { say("inner"); } }

        };
        say(supplier.get());

        int defer = 0;
        defer: for (;;) { defer++; break defer; }
        say(defer);

        try {
        say(line());
        say(line()); } finally { say("the end"); }
    }
}
