package org.sparkcredibility.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Iterator;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Abortable;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.platform.HadoopSettings;

class PartWriterTest {
  @TempDir java.nio.file.Path folder;

  /** Shows a file only when its stream is closed, as S3A does. */
  public static final class Uploads extends RawLocalFileSystem {
    @Override
    public FSDataOutputStream create(Path path, boolean overwrite) throws IOException {
      class Upload extends ByteArrayOutputStream implements Abortable {
        @Override
        public void close() throws IOException {
          Files.write(pathToFile(path).toPath(), toByteArray());
        }

        @Override
        public AbortableResult abort() {
          return null;
        }
      }
      return new FSDataOutputStream(new Upload(), null);
    }
  }

  @ParameterizedTest
  @CsvSource({"true, true", "true, false", "false, true"})
  void anAttemptThatIsKilledLeavesTheWinnersFileWhole(boolean inPlace, boolean csv)
      throws IOException {
    Configuration hadoop = new Configuration();
    hadoop.set("fs.file.impl", Uploads.class.getName());
    hadoop.setBoolean("fs.file.impl.disable.cache", true);
    PartWriter writer =
        new PartWriter(
            folder.toString(),
            inPlace,
            StructType.fromDDL("n long"),
            csv,
            HadoopSettings.pack(hadoop));
    java.nio.file.Path file =
        folder.resolve(
            writer.write(Stream.of(1L, 2L, 3L).map(n -> new Object[] {n}).iterator(), 0, 1).name());
    byte[] whole = Files.readAllBytes(file);

    Iterator<Object[]> killed = Stream.of(1L, 0L).map(n -> new Object[] {1 / n}).iterator();
    assertThatThrownBy(() -> writer.write(killed, 0, 2)).isInstanceOf(ArithmeticException.class);

    assertThat(file).isNotEmptyFile().hasBinaryContent(whole);
  }
}
