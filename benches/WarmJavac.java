import com.sun.tools.javac.file.JavacFileManager;
import com.sun.tools.javac.parser.ParserFactory;
import com.sun.tools.javac.util.Context;
import com.sun.tools.javac.util.Log;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.SimpleJavaFileObject;

/**
 * Holds a folder of sources in memory. For each line on its input it runs javac's parser over all
 * of them and answers with the seconds that took, so that a benchmark can take turns with it.
 */
public final class WarmJavac {
    private static final class Unit extends SimpleJavaFileObject {
        private final char[] characters;
        private final boolean declaresModule;

        Unit(Path path) throws IOException {
            super(path.toUri(), Kind.SOURCE);
            // Without a spare character at the end, javac's reader may copy the array.
            characters = (Files.readString(path) + '\n').toCharArray();
            declaresModule = path.endsWith("module-info.java");
        }

        @Override
        public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return CharBuffer.wrap(characters, 0, characters.length - 1);
        }
    }

    private final List<Unit> units = new ArrayList<>();
    private final Log log;
    private final ParserFactory factory;

    private WarmJavac(Path folder) throws IOException {
        try (Stream<Path> files = Files.find(folder, Integer.MAX_VALUE,
                (path, attributes) -> path.toString().endsWith(".java"))) {
            for (Path file : files.sorted().toList()) {
                units.add(new Unit(file));
            }
        }
        Context context = new Context();
        JavacFileManager.preRegister(context);
        log = Log.instance(context);
        factory = ParserFactory.instance(context);
    }

    /** Keeps no doc comments, end positions or line maps: the least that the parser can do. */
    private double secondsForOnePass() {
        long before = System.nanoTime();
        for (Unit unit : units) {
            log.useSource(unit);
            factory.newParser(unit.getCharContent(false), false, false, false, unit.declaresModule)
                    .parseCompilationUnit();
        }
        long elapsed = System.nanoTime() - before;
        if (log.nerrors > 0) {
            throw new IllegalStateException("javac refused a source");
        }
        return elapsed / 1e9;
    }

    public static void main(String[] arguments) throws IOException {
        WarmJavac javac = new WarmJavac(Path.of(arguments[0]));
        BufferedReader requests =
                new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        while (requests.readLine() != null) {
            System.out.println(javac.secondsForOnePass());
        }
    }
}
