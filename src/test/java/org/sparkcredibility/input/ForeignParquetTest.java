package org.sparkcredibility.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.Credibility;
import org.sparkcredibility.CredibilityModel;
import org.sparkcredibility.Experience;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.TestSpark;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;

/** Parquet as other programs than Spark write it. */
class ForeignParquetTest extends SourceFixture {
  /** A row for each key, in Latin-1, with its place as t and x. */
  private byte[] parquet(String more, UnaryOperator<Group> fill, String... keys)
      throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required binary k (STRING); required int32 t; required double x; %s }"
                .formatted(more));
    try (var writer =
        ExampleParquetWriter.builder(new Path(folder + "/a.parquet"))
            .withType(schema)
            .withCompressionCodec(CompressionCodecName.ZSTD)
            .build()) {
      for (int i = 0; i < keys.length; i++) {
        Binary key = Binary.fromConstantByteArray(keys[i].getBytes(ISO_8859_1));
        writer.write(
            fill.apply(
                new SimpleGroup(schema).append("k", key).append("t", i).append("x", 1.0 * i)));
      }
    }
    Files.delete(folder.resolve(".a.parquet.crc"));
    return Files.readAllBytes(folder.resolve("a.parquet"));
  }

  private Experience experience() {
    return Experience.of(dataset(Sources.open(TestSpark.session(), spec("a.parquet"))), "k")
        .withLoss("x");
  }

  @Test
  void aTypeThatSparkLacksMattersOnlyIfItIsUsed() throws IOException {
    byte[] bytes =
        parquet(
            "required fixed_len_byte_array(16) id (UUID); required int64 hour (TIME(MICROS,false));",
            row -> row.append("id", "sixteen letters.").append("hour", 1L),
            "a");
    // In the footer, UUID is number 14 of the logical types. Number 15 is float16.
    String uuid = "id" + (char) 0x6C + (char) 0xEC;
    String stored = new String(bytes, ISO_8859_1);
    assertThat(stored).containsOnlyOnce(uuid);
    write("b.parquet", stored.replace(uuid, "id" + (char) 0x6C + (char) 0xFC).getBytes(ISO_8859_1));
    for (String name : List.of("a.parquet", "b.parquet")) {
      columns = List.of(KEY, PERIOD, NUMBER);
      where = null;
      assertThat(read(name)).containsExactly("a 0 0.0");
      where = "hour is not null";
      assertThatThrownBy(() -> read(name)).hasMessageContainingAll("'hour'", name, "TIME");
      columns = List.of(new JobColumn(Table.INPUT, Role.CONTRACT, "ID"));
      assertThatThrownBy(() -> read(name))
          .isInstanceOf(InvalidDataException.class)
          .hasMessageContainingAll("'id'", name);
    }
  }

  /**
   * DuckDB 2.0.1 wrote the file from {@code select 'k' || i % 2 k, i % 3 t, i::double x, uuid() id
   * from range(30) r(i)}.
   */
  @Test
  void aSmallFileFromDuckDbIsRead() throws IOException {
    try (var file = getClass().getResourceAsStream("/duckdb.parquet")) {
      write("a.parquet", file.readAllBytes());
    }
    try {
      assertThat(read("a.parquet"))
          .containsExactlyElementsOf(
              IntStream.range(0, 30)
                  .mapToObj(i -> "k" + i % 2 + " " + i % 3 + " " + i + ".0")
                  .toList());
    } finally {
      TestSpark.session().conf().unset("spark.sql.parquet.enableVectorizedReader");
    }
  }

  @Test
  void theFirstDayOfTheCalendarIsADate() throws IOException {
    int day = (int) LocalDate.of(1, 1, 1).toEpochDay();
    parquet(
        "required int32 d (DATE);", row -> row.append("d", day + row.getInteger("t", 0)), "a", "b");
    where = "d = '0001-01-02'";
    assertThat(read("a.parquet")).containsExactly("b 1 1.0");
  }

  @Test
  void textThatIsNotUtf8IsAnInvalidRow() throws IOException {
    parquet("", row -> row, "a", "Müller", "a", "Möller", "b", "b");
    assertThatThrownBy(() -> Credibility.buhlmannStraub().fit(experience()))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("k is not UTF-8");
    try (CredibilityModel model =
        Credibility.buhlmannStraub().fit(experience().withInvalidRowsSkipped())) {
      assertThat(model.rejected().count()).isEqualTo(2);
      assertThat(model.premiums().count()).isEqualTo(2);
    }
    where = "k = 'Müller'";
    assertThat(read("a.parquet")).hasSize(2).allMatch(row -> row.startsWith("!k is not UTF-8"));
  }

  @Test
  void sparksCsvReaderMergesNoKeysEither() throws IOException {
    options = Map.of("comment", "#");
    write("a.csv", "k,t,x\na,1,1\nMüller,1,1\n".getBytes(ISO_8859_1));
    assertThat(read("a.csv"))
        .containsExactly("a 1 1.0", "!k is not in the file's encoding; set input.encoding");
  }

  @Test
  void aPageThatCannotBeUnpackedIsBadData() throws IOException {
    byte[] bytes = parquet("", row -> row, "a", "b");
    int frame = new String(bytes, ISO_8859_1).indexOf("(µ/ý");
    Arrays.fill(bytes, frame + 4, frame + 8, (byte) 0xFF);
    write("a.parquet", bytes);
    assertThatThrownBy(() -> Credibility.buhlmannStraub().fit(experience()))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContainingAll("a.parquet is damaged", "Zstd");
    where = "k > 'a'";
    assertThatThrownBy(() -> read("a.parquet")).hasStackTraceContaining("a.parquet is damaged");
  }
}
