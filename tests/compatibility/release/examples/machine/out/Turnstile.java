public final class Turnstile {
    final TurnstileActions actions;
    TurnstileState state = new TurnstileLocked();
    public Turnstile(TurnstileActions actions) {
        this.actions = actions;
    }
    public String state() {
        return state.name();
    }
    public void coin() {
        state.coin(this);
    }
    public void push() {
        state.push(this);
    }
    public void repair() {
        state.repair(this);
    }
}
