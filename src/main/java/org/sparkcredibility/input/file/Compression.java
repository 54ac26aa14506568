package org.sparkcredibility.input.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.Serializable;
import java.util.Map;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.io.FilenameUtils;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.DecompressorStream;
import org.apache.hadoop.io.compress.zlib.BuiltInZlibInflater;
import org.xerial.snappy.Snappy;

/**
 * How a file is compressed.
 *
 * @param name as Commons Compress has it, or one for Hadoop's blocks; empty for none
 */
record Compression(String name) implements Serializable {
  public static final Compression NONE = new Compression("");
  private static final String HADOOP = "hadoop-";

  /** The compression that Spark's own readers infer from a file's extension. */
  private static final Map<String, String> BY_EXTENSION =
      Map.of(
          "gz",
          "gz",
          "bz2",
          "bzip2",
          "deflate",
          "deflate",
          "zst",
          "zstd",
          "lz4",
          HADOOP + "lz4",
          "snappy",
          HADOOP + "snappy");

  static Compression of(DataFile file, Configuration conf) {
    byte[] start = TextFile.stored(file).read(0, 16, conf);
    try {
      return new Compression(CompressorStreamFactory.detect(new ByteArrayInputStream(start)));
    } catch (CompressorException unknown) {
      String bytes = new String(start, ISO_8859_1);
      // The parallel pzstd starts its files with a frame that is to be skipped.
      if (bytes.startsWith("P*M\30")) {
        return new Compression("zstd");
      }
      // Hadoop's blocks have no signature, so the name has to tell.
      Compression named = byName(file);
      return named.isInHadoopBlocks() && !bytes.matches("[\\p{Print}\\s]*") ? named : NONE;
    }
  }

  public static Compression byName(DataFile file) {
    return new Compression(BY_EXTENSION.getOrDefault(FilenameUtils.getExtension(file.uri()), ""));
  }

  boolean isInHadoopBlocks() {
    return name.startsWith(HADOOP);
  }

  /** Reads to the end of the last member or frame, and fails where one is cut short. */
  @SuppressWarnings("deprecation") // The builder is newer than some platforms' Commons IO.
  InputStream unpack(InputStream stored, long length) throws IOException {
    if (equals(NONE)) {
      return stored;
    }
    InputStream in = new BufferedInputStream(stored, 1 << 16);
    if (name.equals("gz") || name.equals("bzip2")) {
      return new Members(in, name.equals("gz"));
    }
    if (name.equals("zstd")) {
      // zstd-jni overlooks a cut in a frame that it got in one read with the end of the previous
      // one.
      var allButLastByte = new BoundedInputStream(CloseShieldInputStream.wrap(in), length - 1);
      in = new SequenceInputStream(allButLastByte, in);
    }
    try {
      return isInHadoopBlocks()
          ? new HadoopBlocks(new DataInputStream(in), name.endsWith("lz4"))
          : name.equals("deflate")
              ? new DecompressorStream(in, new BuiltInZlibInflater())
              : new CompressorStreamFactory(true).createCompressorInputStream(name, in);
    } catch (CompressorException e) {
      throw new IOException(String.valueOf(e.getCause()), e);
    }
  }

  /**
   * Hadoop's lz4 and snappy, whose own reader takes a file that is cut short for complete. A block
   * is its unpacked length and then chunks, each a length and packed bytes; lengths are big-endian
   * ints.
   */
  private static final class HadoopBlocks extends InputStream {
    private static final int LARGEST_CHUNK = 64 << 20;
    private final DataInputStream in;
    private final boolean lz4;
    private InputStream chunk = nullInputStream();
    private int leftInBlock;

    HadoopBlocks(DataInputStream in, boolean lz4) {
      this.in = in;
      this.lz4 = lz4;
    }

    @Override
    public int read() throws IOException {
      return hasMore() ? chunk.read() : -1;
    }

    @Override
    public int read(byte[] bytes, int from, int most) throws IOException {
      return most == 0 || hasMore() ? chunk.read(bytes, from, most) : -1;
    }

    private boolean hasMore() throws IOException {
      while (chunk.available() == 0) {
        if (leftInBlock != 0) {
          chunk = nextChunk();
          leftInBlock -= chunk.available();
        } else {
          in.mark(1);
          if (in.read() < 0) {
            return false;
          }
          in.reset();
          leftInBlock = in.readInt();
        }
      }
      return true;
    }

    private InputStream nextChunk() throws IOException {
      int length = in.readInt();
      if (leftInBlock < 0 || length <= 0 || length > LARGEST_CHUNK) {
        throw new IOException("it is neither in frames nor in Hadoop's blocks");
      }
      byte[] packed = IOUtils.readFully(in, length);
      try {
        int most = Math.min(leftInBlock, LARGEST_CHUNK);
        return new ByteArrayInputStream(
            lz4
                ? LZ4Factory.safeInstance().safeDecompressor().decompress(packed, most)
                : Snappy.uncompress(packed));
      } catch (LZ4Exception e) {
        throw new IOException(e);
      }
    }

    @Override
    public void close() throws IOException {
      in.close();
    }
  }
}
