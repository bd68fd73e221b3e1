import java.util.List;

/** Drives the generated turnstile through each kind of rule. */
public class Main implements TurnstileActions {
    @Override
    public void release() {
        System.out.print("release, ");
    }

    @Override
    public void refund() {
        System.out.print("refund, ");
    }

    public static void main(String[] arguments) {
        Turnstile gate = new Turnstile(new Main());
        List<Runnable> events = List.of(gate::coin, gate::coin, gate::push, gate::push, gate::coin, gate::repair);
        for (Runnable event : events) {
            try {
                event.run();
            } catch (IllegalStateException failure) {
                System.out.print(failure.getMessage() + ", ");
            }
            System.out.println(gate.state());
        }
    }
}
