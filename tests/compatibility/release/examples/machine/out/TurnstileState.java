abstract class TurnstileState {
    abstract String name();
    void coin(Turnstile machine) {
    }
    void push(Turnstile machine) {
    }
    void repair(Turnstile machine) {
    }
}
