import java.util.ArrayList;
import java.util.List;
import java.util.Scanner;
public class Main {
    record Answer(String text, String next) {}
    record Question(String name, String text, Answer... answers) {}
    static final List< Question> QUESTIONS = List.of(
        new Question("drink", "What will you drink?", new Answer("Tea", "milk"), new Answer("Coffee", "eggs"), new Answer("Nothing, I am \"not hungry\"", null)),
        new Question("milk", "With milk?", new Answer("Yes", "eggs"), new Answer("No", "eggs")),
        new Question("eggs", "How long shall we boil your egg?", new Answer("< 5 minutes", null), new Answer("5 minutes or more", null))
    );
    static Question find(String name) {
        return QUESTIONS.stream().filter(it -> it.name().equals(name)).findAny().orElse(null);
    }
    static Answer ask(Question question, Scanner input) {
        Answer[] answers = question.answers();
        System.out.println(question.text());
        for (int i = 0; i < answers.length; i++) {
            System.out.println("  " + (i + 1) + ") " + answers[i].text());
        }
        while (input.hasNextLine()) {
            String reply = input.nextLine().strip();
            for (int i = 0; i < answers.length; i++) {
                if (reply.equals(String.valueOf(i + 1))) return answers[i];
            }
            System.out.println("Please type a number from 1 to " + answers.length + ".");
        }
        return null;
    }
    public static void main(String[] arguments) {
        Scanner input = new Scanner(System.in);
        List< String> summary = new ArrayList<>();
        System.out.println("Bed & breakfast");
        for (Question question = QUESTIONS.get(0); question != null; ) {
            Answer answer = ask(question, input);
            if (answer == null) {
                System.err.println("The input ended before the last question.");
                System.exit(1);
            }
            summary.add(question.name() + ": " + answer.text());
            question = find(answer.next());
        }
        summary.forEach(System.out::println);
    }
}
