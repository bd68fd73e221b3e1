import java.io.IOException;
import java.util.List;

public class Main {
    static void say(Object it) { System.out.println(it); }
    static int line() { return new Throwable().getStackTrace()[1].getLineNumber(); }
    static <T> T trace(T it) { say("evaluate " + it); return it; }

    static void acquire(Object it) {
        if ("busy".equals(it)) throw new IllegalStateException("busy");
        say("acquire " + it);
    }
    static void release(Object it) { say("release " + it); }
    static void acquire(int slot) { say("acquire slot " + slot); }
    static void release(int slot) { say("release slot " + slot); }
    static int reserve(int seats) { say("a call of reserve"); return seats; }

    <T> T first(List<T> list) { { var held2 = list; acquire(held2); try { return list.get(0); } finally { release(held2); } } }

    public static void main(String[] arguments) {
        { var held3 = trace("printer"); acquire(held3); try { { var held4 = trace("scanner"); acquire(held4); try { say("copy"); } finally { release(held4); } } } finally { release(held3); } }

        say("-- exceptions");
        try {
            { var held5 = "a"; acquire(held5); try { { var held6 = "b"; acquire(held6); try { { throw new IOException("jam"); } } finally { release(held6); } } } finally { release(held5); } }
        } catch (IOException e) { say(e.getMessage()); }
        try {
            { var held7 = "a"; acquire(held7); try { { var held8 = "busy"; acquire(held8); try { { var held9 = "c"; acquire(held9); try { say("never"); } finally { release(held9); } } } finally { release(held8); } } } finally { release(held7); } }
        } catch (IllegalStateException e) { say(e.getMessage()); }

        say("-- what was acquired is released");
        String held = "old", held1 = null;
        { var held10 = held; acquire(held10); try { { var held11 = held1; acquire(held11); try { { var held12 = 7; acquire(held12); try { held = "new"; } finally { release(held12); } } } finally { release(held11); } } } finally { release(held10); } }

        say("-- jumps, lambdas and else");
        say(new Main().first(List.of(1)));
        for (int i = 0; ; i++) { var held13 = i; acquire(held13); try { if (i == 0) continue; else break; } finally { release(held13); } }
        Runnable task = () -> { { var held14 = "outer"; acquire(held14); try { { var held15 = "inner"; acquire(held15); try { { } } finally { release(held15); } } } finally { release(held14); } } };
        if (arguments.length > 0) { var held16 = task; acquire(held16); try { say("never"); } finally { release(held16); } } else task.run();

        say("-- reserve is still a name");
        int reserve = 1;
        reserve (reserve);
        { var held17 = reserve; acquire(held17); try { ++reserve; } finally { release(held17); } }

        { var held18 = line(); acquire(held18); try {
                 { var held19 = line(); acquire(held19); try {
            say(line()); } finally { release(held19); } } } finally { release(held18); } }
    }
}
