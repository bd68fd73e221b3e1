import java.util.List;

public class Main {
    public static void main(String[] arguments) {
        for (String word : List.of("syntax", "", "of your own")) {
            {
                if (!(word.isEmpty())) { // Comments and line numbers stay as they are.
                    System.out.println("line " + line() + ": " + word);
                }
            }
        }
        unless("still a name");
    }

    static void unless(String text) {
        System.out.println("unless is " + text);
    }

    static int line() {
        return new Throwable().getStackTrace()[1].getLineNumber();
    }
}
