final class TurnstileJammed extends TurnstileState {
    @Override
    String name() {
        return "Jammed";
    }
    @Override
    void repair(Turnstile machine) {
        machine.state = new TurnstileLocked();
    }
}
