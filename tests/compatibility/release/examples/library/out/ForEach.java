import java.util.List;
import java.util.Map;
import java.util.TreeMap;

public class Main {
    public static void main(String[] arguments) {
        for (int n : new int[] {1, 2}) System.out.println(n);
        for (var name : List.of("Ada", "Alan")) System.out.println(name);

        var born = new TreeMap<>(Map.of("Ada", 1815, "Alan", 1912));
        for (var entry1 : (born).entrySet()) { String name = entry1.getKey(); int year = entry1.getValue(); {
            System.out.println(name + " was born in " + year);
        } }
    }
}
