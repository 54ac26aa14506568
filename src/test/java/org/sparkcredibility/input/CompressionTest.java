package org.sparkcredibility.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;

class CompressionTest extends SourceFixture {
  private static final String ROWS =
      IntStream.range(0, 300)
          .mapToObj(i -> "a" + i + ",1," + i * i + "\n")
          .collect(Collectors.joining());

  /** Packs with Hadoop's codec if the kind is an extension. */
  private static byte[] pack(String kind, String text) throws Exception {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Configuration conf = new Configuration();
    conf.setInt("io.compression.codec.lz4.buffersize", 1000);
    try (OutputStream out =
        kind.startsWith(".")
            ? new CompressionCodecFactory(conf)
                .getCodec(new Path("a" + kind))
                .createOutputStream(bytes)
            : new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  /** The product's stream over a stored file always says that no bytes are available. */
  @ParameterizedTest
  @CsvSource({
    "gz, a",
    "bzip2, a.gz",
    "xz, a.csv",
    "zstd, a.zst",
    "lz4-framed, a.lz4",
    "snappy-framed, a.snappy",
    ".lz4, a.lz4",
    ".snappy, a.snappy",
    ".deflate, a"
  })
  void everyMemberIsReadAndOneCutShortIsRefused(String kind, String name) throws Exception {
    byte[] packed = ArrayUtils.addAll(pack(kind, "k,t,x\n" + ROWS), pack(kind, ROWS + "z,2,3\n"));
    write(name, packed);
    assertThat(read(name)).hasSize(601).startsWith("a0 1 0.0").endsWith("z 2 3.0");

    write(name, Arrays.copyOf(packed, packed.length - 20));
    assertThatThrownBy(() -> read(name))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("cut short");
  }

  @ParameterizedTest
  @CsvSource({"gz, a.csv.gz", "bzip2, a.csv.bz2", "gz, a.json.gz"})
  void zerosAfterAMemberArePaddingAndOtherBytesAreDamage(String kind, String name)
      throws Exception {
    boolean json = name.contains("json");
    String row = json ? "{\"k\": \"a\", \"t\": 1, \"x\": 2.0}\n" : "a,1,2\n";
    byte[] first = pack(kind, (json ? "" : "k,t,x\n") + row);
    byte[] padded =
        ArrayUtils.addAll(
            Arrays.copyOf(first, first.length + 3), Arrays.copyOf(pack(kind, row), 100_000));
    write(name, padded);
    assertThat(read(name)).containsExactly("a 1 2.0", "a 1 2.0");
    padded[padded.length - 1] = 1;
    write(name, padded);
    assertThatThrownBy(() -> read(name)).isInstanceOf(InvalidDataException.class);
  }

  @Test
  void aFileWithBytesIsNeverTakenForEmpty() throws Exception {
    write("in/a.csv", "k,t,x\na,1,1\n");
    write("in/part-1.csv.lz4", new byte[] {2, 0x21, 0x4C, 0x18, 9, 0, 0, 0, 1, 2, 3});
    assertThatThrownBy(() -> read("in"))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("part-1");
  }

  @Test
  void sparksReadersGetNoFileThatTheyWouldMisread() throws Exception {
    write("a.lz4", pack("lz4-framed", "{\"k\": \"a\", \"t\": 1, \"x\": 2}\n"));
    assertThat(read("a.lz4")).containsExactly("a 1 2");

    write("b.lz4", pack("lz4-framed", "k,t,x\na,1,2\n"));
    options = Map.of("comment", "#");
    assertThatThrownBy(() -> read("b.lz4"))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("compression");
  }

  @ParameterizedTest
  @CsvSource({"gz, a.json.gz", "bzip2, a.json.bz2", ".deflate, a.json.deflate", "gz, a.csv.gz"})
  void aFileCutShortIsNamedThoughSparkReadsIt(String kind, String name) throws Exception {
    boolean json = name.contains("json");
    options = json ? Map.of() : Map.of("comment", "#");
    String rows =
        json ? ROWS.replaceAll("(\\w+),1,(\\d+)", "{\"k\": \"$1\", \"t\": 1, \"x\": $2}") : ROWS;
    // The cut lies beyond the sample that tells a file's encoding.
    byte[] packed =
        ArrayUtils.addAll(pack(kind, (json ? "" : "k,t,x\n") + rows.repeat(20)), pack(kind, rows));
    write(name, packed);
    assertThat(read(name)).hasSize(21 * 300);

    write(name, Arrays.copyOf(packed, packed.length - 20));
    assertThatThrownBy(() -> read(name))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining(name + " is damaged or cut short");
  }

  @Test
  void joinedFilesOfHadoopsBlocksLoseNoRowsToSparksReader() throws Exception {
    options = Map.of("comment", "#");
    byte[] first = pack(".lz4", "k,t,x\n" + ROWS);
    write("a.csv.lz4", first);
    assertThat(read("a.csv.lz4")).hasSize(300);

    write("a.csv.lz4", ArrayUtils.addAll(first, pack(".lz4", ROWS)));
    assertThatThrownBy(() -> read("a.csv.lz4"))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("a.csv.lz4 is several compressed files");
  }

  /** Local files whose streams break after 100 bytes, with an exception or by just ending. */
  public static final class BrokenConnection extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("broken:///");
    }

    @Override
    public FSDataInputStream open(Path path, int bufferSize) throws IOException {
      FSDataInputStream in = super.open(path, bufferSize);
      return new FSDataInputStream(
          new FSInputStream() {
            @Override
            public int read() throws IOException {
              if (in.getPos() >= 100 && path.getName().equals("throws")) {
                throw new EOFException("connection reset");
              }
              return in.getPos() < 100 ? in.read() : -1;
            }

            @Override
            public int read(byte[] bytes, int from, int most) throws IOException {
              if (most == 0) {
                return 0;
              }
              int next = read();
              bytes[from] = (byte) next;
              return next < 0 ? -1 : 1;
            }

            @Override
            public void seek(long to) throws IOException {
              in.seek(to);
            }

            @Override
            public long getPos() throws IOException {
              return in.getPos();
            }

            @Override
            public boolean seekToNewSource(long to) {
              return false;
            }

            @Override
            public void close() throws IOException {
              in.close();
            }
          });
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"throws", "ends"})
  void aBrokenConnectionIsNoBadData(String name) throws IOException {
    write(name, gzip("k,t,x\n" + ROWS));
    scheme = "broken://";
    options = Map.of("fs.broken.impl", BrokenConnection.class.getName());
    assertThatThrownBy(() -> read(name))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContaining("Cannot read");
  }
}
