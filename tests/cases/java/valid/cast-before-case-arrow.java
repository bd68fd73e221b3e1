class CastBeforeCaseArrow {
    static final String K = "k";

    Runnable labels(String s) {
        return switch (s) {
            case "a", (String) K -> () -> {};
            case "b" + (String) K -> throw new Error();
            default -> (Runnable) () -> {};
        };
    }

    void guards(Object o, int i, boolean[] z) {
        switch (o) {
            case String t when (Boolean) o -> {}
            case String t when (Boolean & java.io.Serializable) (o) -> labels(t);
            case String t when z[0] && !(Boolean) o -> {}
            case String t when i == 1 - 2 - (int) (Integer) o -> {}
            case String t when z[0] ? z[1] : (Boolean) o -> {}
            case String t when z[0] = z[1] |= (Boolean) o -> {}
            case String t when t.chars().anyMatch(c -> (Boolean) o) -> {}
            default -> {}
        }
    }
}
