package org.sparkcredibility.input.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;
import org.sparkcredibility.input.ReadContext;
import org.sparkcredibility.text.CellText;

/** A file of text, with what lies between its stored bytes and its letters. */
public record TextFile(DataFile file, Compression compression, Encoding encoding)
    implements Serializable {
  /** A file whose bytes are neither unpacked nor decoded. */
  static TextFile stored(DataFile file) {
    return new TextFile(file, Compression.NONE, Encoding.UTF8);
  }

  /** Finds the compression, and the encoding from at most so many bytes of text. */
  public static TextFile of(DataFile file, int searched, ReadContext context) {
    Compression compression = Compression.of(file, context.conf());
    Encoding stated = Encoding.stated(context.spec());
    Encoding encoding;
    try (InputStream in = new TextFile(file, compression, Encoding.UTF8).open(0, context.conf())) {
      encoding = Encoding.of(in, searched, stated);
    } catch (IOException e) {
      throw file.damaged(e);
    }
    if (stated == null && encoding.equals(Encoding.WINDOWS)) {
      context.warn(
          "%s is not UTF-8 and was read as Windows-1252. If names look wrong, set %s.encoding."
              .formatted(file.name(), context.spec().name()));
    }
    return new TextFile(file, compression, encoding);
  }

  /** Whether reading can start anywhere at no cost. */
  public boolean isSeekable() {
    return compression.equals(Compression.NONE) && encoding.isBytewise();
  }

  /**
   * The encoding of the bytes that {@link #open} gives, in which every ASCII character is one byte.
   */
  public Encoding streamEncoding() {
    return encoding.isBytewise() ? encoding : Encoding.UTF8;
  }

  @SuppressWarnings("deprecation") // The builder is newer than some platforms' Commons IO.
  public InputStream open(long offset, Configuration conf) {
    if (isSeekable()) {
      return file.open(offset, conf);
    }
    InputStream in = file.open(0, conf);
    try {
      in = compression.unpack(in, file.length());
      if (!encoding.isBytewise()) {
        in = new ReaderInputStream(new InputStreamReader(in, encoding.name()), UTF_8);
      }
      IOUtils.skipFully(in, offset);
      return in;
    } catch (IOException e) {
      IOUtils.closeQuietly(in);
      throw file.damaged(e);
    }
  }

  public byte[] read(long offset, int length, Configuration conf) {
    try (InputStream in = open(offset, conf)) {
      return in.readNBytes(length);
    } catch (IOException e) {
      throw file.damaged(e);
    }
  }

  /** The first letters, without padding or a byte-order mark. */
  public String start(Configuration conf) {
    return CellText.trim(new String(read(0, 1024, conf), UTF_8));
  }
}
