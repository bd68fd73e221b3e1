import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

public class Main {
    static void say(Object it) { System.out.println(it); }
    static int line() { return new Throwable().getStackTrace()[1].getLineNumber(); }
    static <T> T trace(T it) { say("evaluate " + it); return it; }

    static class Page {
        String text;
        Page(String text) { this.text = text; }
        <T> Page plug(String gap, T value) { text = text.replace("[" + gap + "]", "" + value); return this; }
        Page signed() { return this.plug("author", "Ada"); }
        @Override public String toString() { return text; }
    }

    static class Lazy {
        void plug(String gap, Supplier<String> value) throws IOException {
            throw new IOException(gap + " " + value.get());
        }
    }

    static final Page TITLE = new Page("[n]. [name]").plug("n", 1).plug("name", null);

    public static void main(String[] arguments) {
        say(TITLE);
        say(trace(new Page("[g] [h]")).plug("g", trace(1)).plug("h", trace(List.of('x'))));

        // As a statement, nested, and among Java's other postfix forms.
        Page[] pages = { new Page("[plug] [target] [author]") };
        int name = 2;
        pages[0].plug("plug", name < 3).plug("target", new Page("([value])").plug("value", name));
        say(pages[0].signed().plug("none", 0).text.toUpperCase());

        try {
            new Lazy().plug("body", () -> "is missing");
        } catch (IOException e) { say(e.getMessage()); }

        say(new Page("[a] [b]").plug("a",
            line()).plug("b", // a comment
            line()));
    }
}
