import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.TreeSet;

/**
 * Prints the names of each of this JDK's charsets on a line. For those among the arguments, it writes
 * each short sequence of bytes beyond ASCII to {@code NAME.bytes}, and Java's reading to {@code NAME.text}.
 */
final class Charsets {
    private Charsets() {}

    public static void main(String[] names) throws Exception {
        for (Charset charset : Charset.availableCharsets().values()) {
            System.out.println(charset.name() + " " + String.join(" ", new TreeSet<>(charset.aliases())));
        }
        for (String name : names) {
            var found = new ByteArrayOutputStream();
            extend(new byte[0], Charset.forName(name).newDecoder(), found);
            Files.write(Path.of(name + ".bytes"), found.toByteArray());
            Files.writeString(Path.of(name + ".text"), found.toString(name));
        }
    }

    /** Finds the characters whose bytes start with {@code prefix}, and puts each on a line. */
    private static void extend(byte[] prefix, CharsetDecoder decoder, ByteArrayOutputStream found) {
        byte[] bytes = Arrays.copyOf(prefix, prefix.length + 1);
        CharBuffer text = CharBuffer.allocate(4);
        for (int last = prefix.length == 0 ? 0x80 : 0x30; last <= 0xFF; last++) {
            bytes[prefix.length] = (byte) last;
            CoderResult result = decoder.reset().decode(ByteBuffer.wrap(bytes), text.clear(), false);
            if (result.isError()) {
                continue;
            }
            if (text.position() > 0) {
                found.writeBytes(bytes);
                found.write('\n');
            } else if (isWorthExtending(bytes)) {
                extend(bytes, decoder, found);
            }
        }
    }

    /** EUC-JP has sequences of three bytes, and GB18030 of four, of which these cover the first plane. */
    private static boolean isWorthExtending(byte[] bytes) {
        int first = bytes[0] & 0xFF;
        return bytes.length == 1 || bytes.length == 2 && first == 0x8F
            || bytes.length < 4 && first <= 0x84 && bytes[1] >= '0' && bytes[1] <= '9';
    }
}
