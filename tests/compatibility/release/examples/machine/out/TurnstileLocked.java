final class TurnstileLocked extends TurnstileState {
    @Override
    String name() {
        return "Locked";
    }
    @Override
    void coin(Turnstile machine) {
        machine.actions.release();
        machine.state = new TurnstileOpen();
    }
    @Override
    void push(Turnstile machine) {
        machine.state = new TurnstileJammed();
        throw new IllegalStateException("pushed while \"Locked\"");
    }
}
