public interface TurnstileActions {
    void release();
    void refund();
}
