final class TurnstileOpen extends TurnstileState {
    @Override
    String name() {
        return "Open";
    }
    @Override
    void coin(Turnstile machine) {
        machine.actions.refund();
    }
    @Override
    void push(Turnstile machine) {
        machine.state = new TurnstileLocked();
    }
}
