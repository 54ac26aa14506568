package org.sparkcredibility.input.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.rows.Utf8;

/** The encoding of a text file. */
public record Encoding(String name) implements Serializable {
  static final Encoding UTF8 = new Encoding("UTF-8");
  static final Encoding WINDOWS = new Encoding("windows-1252");
  private static final int BLOCK = 1 << 18;
  private static final String ASCII_SAMPLE = "\t\n\r\",;|09AZaz";

  /**
   * What a byte-order mark shows, else what the job states, else what the text suggests: UTF-16 if
   * every other byte is 0, Windows-1252 if most of the first letters beyond ASCII are not UTF-8,
   * and otherwise UTF-8.
   *
   * @param searched how many bytes are read, at most, in search of such a letter
   */
  @SuppressWarnings("deprecation") // The builder is newer than some platforms' Commons IO.
  public static Encoding of(InputStream text, int searched, @Nullable Encoding stated)
      throws IOException {
    var in =
        new BOMInputStream(
            text,
            ByteOrderMark.UTF_8,
            ByteOrderMark.UTF_16LE,
            ByteOrderMark.UTF_16BE,
            ByteOrderMark.UTF_32LE,
            ByteOrderMark.UTF_32BE);
    if (in.hasBOM()) {
      return new Encoding(in.getBOMCharsetName());
    }
    if (stated != null) {
      return stated;
    }
    int size = Math.min(searched, BLOCK);
    byte[] block = in.readNBytes(size);
    int[] zeros = new int[2];
    for (int i = 0; i < block.length; i++) {
      zeros[i % 2] += block[i] == 0 ? 1 : 0;
    }
    if (Math.max(zeros[0], zeros[1]) > block.length / 4) {
      return new Encoding(zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE");
    }
    for (int read = size; Utf8.isAscii(block, 0, block.length); read += size) {
      if (read >= searched || block.length < size) {
        return UTF8;
      }
      block = in.readNBytes(size);
    }
    // The block may end inside its only such letter, so the next is judged with it.
    String judged = new String(ArrayUtils.addAll(block, in.readNBytes(size)), UTF_8);
    long unreadable = judged.chars().filter(c -> c == 0xFFFD).count();
    long letters = judged.chars().filter(c -> c > 0x7F).count() - unreadable;
    return unreadable > letters ? WINDOWS : UTF8;
  }

  static @Nullable Encoding stated(SourceSpec spec) {
    String name = spec.setting("encoding", "encoding", "charset");
    try {
      return name.isEmpty() ? null : new Encoding(Charset.forName(name).name());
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
    try {
      return Charset.forName(name).newDecoder().decode(ByteBuffer.wrap(cell)).toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }
}
