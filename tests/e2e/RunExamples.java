import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/**
 * Compiles and runs the Main.java of each folder that is named, all in this one JVM. What a
 * program prints goes to Main.printed in its folder, and what goes wrong to standard error.
 */
final class RunExamples {
    public static void main(String[] folders) {
        for (String name : folders) {
            try {
                Path folder = Path.of(name);
                if (compiles(folder)) run(folder);
            } catch (Exception failure) {
                System.err.println("in " + name + ":");
                failure.printStackTrace();
            }
        }
    }

    private static boolean compiles(Path folder) {
        return 0 == ToolProvider.getSystemJavaCompiler().run(null, null, null,
            "--release", "17", "-encoding", "UTF-8", "-proc:none", "-Xlint:all,-path", "-Werror",
            "-d", folder.toString(), folder.resolve("Main.java").toString());
    }

    private static void run(Path folder) throws Exception {
        try (var classes = new URLClassLoader(new URL[] {folder.toUri().toURL()});
             var printed = new PrintStream(folder.resolve("Main.printed").toFile(), StandardCharsets.UTF_8)) {
            System.setOut(printed);
            classes.loadClass("Main").getMethod("main", String[].class).invoke(null, (Object) new String[0]);
        }
    }
}
