package org.sparkcredibility.input.file;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.sparkcredibility.platform.Storage;

/**
 * A view of a file system in which Parquet files have no logical type that is newer than Spark's
 * Parquet library. Spark 3.5 cannot open a file with one, such as float16, even to read other
 * columns. The stored files do not change.
 */
final class OlderFooters extends FilterFileSystem {
  private static final String REAL = "credibility.real-file-system";

  /** The settings under which Hadoop opens this file, and those beside it, through this view. */
  static Map<String, String> settings(Path file, Configuration conf) throws IOException {
    String scheme = file.toUri().getScheme();
    return Map.of(
        REAL,
        FileSystem.getFileSystemClass(scheme, conf).getName(),
        "fs." + scheme + ".impl",
        OlderFooters.class.getName(),
        "fs." + scheme + ".impl.disable.cache",
        "true");
  }

  /** The columns whose logical type the view hides. */
  static List<String> newerColumns(Path file, Configuration conf) throws IOException {
    FileSystem fs = Storage.of(file, conf);
    try (FSDataInputStream in = fs.open(file)) {
      return Footer.of(in, fs.getFileStatus(file).getLen()).content().getSchema().stream()
          .filter(OlderFooters::isNewer)
          .map(SchemaElement::getName)
          .toList();
    }
  }

  private static boolean isNewer(SchemaElement column) {
    return column.isSetLogicalType() && !column.getLogicalType().isSet();
  }

  @Override
  public void initialize(URI name, Configuration conf) throws IOException {
    Configuration real = new Configuration(conf);
    real.set("fs." + name.getScheme() + ".impl", conf.get(REAL));
    real.unset("fs." + name.getScheme() + ".impl.disable.cache");
    fs = Storage.of(new Path(name), real);
    super.initialize(name, conf);
  }

  @Override
  public FSDataInputStream open(Path file, int bufferSize) throws IOException {
    long length = fs.getFileStatus(file).getLen();
    FSDataInputStream in = fs.open(file, bufferSize);
    try {
      Footer footer = Footer.of(in, length);
      return new FSDataInputStream(new Overlaid(in, footer.start(), footer.older()));
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  @Override
  public void close() {
    // The real file system is shared.
  }

  /** A file ends with its footer, the footer's length as a little-endian int, and PAR1. */
  private record Footer(long start, int length, FileMetaData content) {
    static Footer of(FSDataInputStream in, long fileLength) throws IOException {
      byte[] size = new byte[4];
      in.readFully(fileLength - 8, size);
      byte[] bytes = new byte[ByteBuffer.wrap(size).order(ByteOrder.LITTLE_ENDIAN).getInt()];
      long start = fileLength - 8 - bytes.length;
      in.readFully(start, bytes);
      return new Footer(
          start, bytes.length, Util.readFileMetaData(new ByteArrayInputStream(bytes)));
    }

    /** The footer without newer types, padded to its length so that the file's offsets hold. */
    byte[] older() throws IOException {
      content.getSchema().stream()
          .filter(OlderFooters::isNewer)
          .forEach(SchemaElement::unsetLogicalType);
      // An order that the library does not know cannot be written, and stands for none.
      if (content.isSetColumn_orders()
          && !content.getColumn_orders().stream().allMatch(order -> order.isSet())) {
        content.unsetColumn_orders();
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      Util.writeFileMetaData(content, bytes);
      return Arrays.copyOf(bytes.toByteArray(), length);
    }
  }

  /** The stored bytes, with others in their place from an offset on. */
  private static final class Overlaid extends FSInputStream {
    private final FSDataInputStream in;
    private final long start;
    private final byte[] others;

    Overlaid(FSDataInputStream in, long start, byte[] others) {
      this.in = in;
      this.start = start;
      this.others = others;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int from, int most) throws IOException {
      long at = in.getPos();
      int read = in.read(bytes, from, most);
      for (long i = Math.max(at, start); i < Math.min(at + read, start + others.length); i++) {
        bytes[from + (int) (i - at)] = others[(int) (i - start)];
      }
      return read;
    }

    @Override
    public void seek(long position) throws IOException {
      in.seek(position);
    }

    @Override
    public long getPos() throws IOException {
      return in.getPos();
    }

    @Override
    public boolean seekToNewSource(long position) throws IOException {
      return in.seekToNewSource(position);
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
