package org.sparkcredibility.input.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.SourceSpec;

/**
 * The encoding of a text file.
 *
 * @param certain false if no mark, setting or letter beyond ASCII has shown it
 */
public record Encoding(String name, boolean certain) implements Serializable {
  static final Encoding UTF8 = new Encoding("UTF-8", true);
  static final Encoding WINDOWS = new Encoding("windows-1252", true);
  private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
  private static final String ASCII_SAMPLE = "\t\n\r\",;|09AZaz";

  /** What a byte-order mark shows, else what the job states, else what the first bytes suggest. */
  static Encoding of(byte[] head, @Nullable Encoding stated) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (start.startsWith("efbbbf")) {
      return UTF8;
    }
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return new Encoding("UTF-32", true);
    }
    if (start.startsWith("fffe") || start.startsWith("feff")) {
      return new Encoding("UTF-16", true);
    }
    if (stated != null) {
      return stated;
    }
    int[] zeros = new int[2];
    int lastAscii = 0;

    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;

      lastAscii = head[i] >= 0 ? i : lastAscii;
    }
    if (Math.max(zeros[0], zeros[1]) > head.length / 4) {
      return new Encoding(zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE", true);
    }
    // Cut at ASCII, since the sample may end inside a letter. The majority of letters decides.
    String text = new String(head, 0, lastAscii, UTF_8);
    long unreadable = text.chars().filter(c -> c == 0xFFFD).count();
    long letters = text.chars().filter(c -> c > 0x7F).count() - unreadable;
    return unreadable > letters ? WINDOWS : new Encoding("UTF-8", letters > 0);
  }

  static @Nullable Encoding stated(SourceSpec spec) {
    String name = spec.setting("encoding", "encoding", "charset");
    try {
      return name.isEmpty() ? null : new Encoding(Charset.forName(name).name(), true);
    } catch (IllegalArgumentException e) {
      throw new InvalidJobException(
          "%s.encoding: '%s' is no known encoding, as UTF-8, UTF-16 and windows-1252 are."
              .formatted(spec.name(), name),
          e);
    }
  }

  /** Whether delimiters and line ends can be found in the bytes without decoding them. */
  boolean isBytewise() {
    Charset charset = Charset.forName(name);
    return charset.equals(UTF_8)
        || (charset.canEncode()
            && charset.newEncoder().maxBytesPerChar() == 1
            && Arrays.equals(ASCII_SAMPLE.getBytes(charset), ASCII_SAMPLE.getBytes(UTF_8)));
  }

  /** The text of a cell, or null if it is not in this encoding. */
  public @Nullable String decode(byte[] cell) {
    String text = decode(cell, Charset.forName(name));
    return text != null || certain ? text : decode(cell, WINDOWS_1252);
  }

  private static @Nullable String decode(byte[] bytes, Charset charset) {
    try {
      return charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }
}
