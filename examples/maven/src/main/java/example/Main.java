package example;

/** Plain Java, which calls a class that is written in extended Java. */
public class Main {
    public static void main(String[] arguments) {
        Greeter.greet("");
        Greeter.greet("Maven");
    }
}
