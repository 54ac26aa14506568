package org.sparkcredibility.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.TestSpark;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.run.ResultTable;

class TableFilesTest {
  private static final SparkSession SPARK = TestSpark.session();

  private final Configuration hadoop = new Configuration();

  private long checksum;

  @TempDir Path folder;

  private String write(ResultTable table, boolean csv) {
    String path = folder.resolve("t[1]" + csv).toString();
    checksum =
        TableFiles.write(
            SPARK,
            hadoop,
            table,
            new org.apache.hadoop.fs.Path(path),
            new org.apache.hadoop.fs.Path(folder + "/scratch"),
            csv);
    return path;
  }

  private static ResultTable.Distributed spread(List<Object[]> rows, long count) {
    return new ResultTable.Distributed(
        JavaSparkContext.fromSparkContext(SPARK.sparkContext()).parallelize(rows, 2), count);
  }

  @Test
  void csvKeepsTextWholeAndHasNoLiveFormula() throws IOException {
    List<Object[]> rows =
        Stream.of("=1+1", "@a", " +A1", "-2+3", "-5", " a ", "a\"b,\\", "a\r\nb", "a\rb", null)
            .map(text -> new Object[] {text, -1.5})
            .toList();
    List<Field> fields = List.of(Field.text("=k.`x"), Field.number("premium"));
    String path = write(new ResultTable(List.of(), fields, new ResultTable.Local(rows)), true);
    assertThat(Path.of(path, "part-00000.csv"))
        .content()
        .isEqualTo(
            """
            '=k.`x,premium
            '=1+1,-1.5
            '@a,-1.5
            ' +A1,-1.5
            '-2+3,-1.5
            -5,-1.5
             a ,-1.5
            "a""b,\\",-1.5
            "a\r
            b",-1.5
            "a\rb",-1.5
            ,-1.5
            """);
  }

  @ParameterizedTest
  @CsvSource({
    "tinyint, -7",
    "smallint, 300",
    "int, 70000",
    "bigint, 5000000000",
    "date, 1500-03-01",
    "boolean, true",
    "double, 1.5",
    "string, Zürich",
    "'decimal(5,2)', 1.50",
    "'decimal(38,0)', -99999999999999999999999999999999999999",
    "float, 0.1",
    "binary, 00FF",
    "interval day to second, INTERVAL '3 04:05:06.5' DAY TO SECOND",
    "interval year, INTERVAL '-2' YEAR",
    "timestamp_ntz, 2025-03-30 02:30:00"
  })
  void sparkReadsEveryKeyBackWithItsType(String type, String value) {
    DataType dataType = DataType.fromDDL(type);
    ResultTable table =
        new ResultTable(
            List.of(new KeyColumn("k", dataType, false)),
            List.of(Field.key("k")),
            spread(List.<Object[]>of(new Object[] {value}), 1));
    write(table, true);
    Dataset<Row> read = SPARK.read().parquet(write(table, false).replace("[1]", "*"));
    assertThat(read.schema().apply("k").dataType()).isEqualTo(dataType);
    assertThat(read.selectExpr(type.equals("binary") ? "hex(k)" : "string(k)").collectAsList())
        .containsExactly(RowFactory.create(value));
  }

  @ParameterizedTest
  @CsvSource({"none, UNCOMPRESSED", "lz4raw, LZ4_RAW", "lz4_raw, LZ4_RAW", "zstd, ZSTD"})
  void parquetTakesSparksNamesOfCodecs(String name, CompressionCodecName codec) throws IOException {
    hadoop.set("spark.sql.parquet.compression.codec", name);
    var rows = new ResultTable.Local(List.<Object[]>of(new Object[] {1L}));
    String path = write(new ResultTable(List.of(), List.of(Field.count("n")), rows), false);
    var file =
        HadoopInputFile.fromPath(new org.apache.hadoop.fs.Path(path, "part-00000.parquet"), hadoop);
    try (ParquetFileReader reader = ParquetFileReader.open(file)) {
      assertThat(reader.getRowGroups().get(0).getColumns().get(0).getCodec()).isEqualTo(codec);
    }
  }

  @Test
  void aTimestampKeepsItsInstantAndIsShownInTheSessionsZone() throws IOException {
    hadoop.set("spark.sql.session.timeZone", "Europe/Zurich");
    var rows =
        new ResultTable.Local(List.<Object[]>of(new Object[] {"2025-03-30 02:30:00.000001Z"}));
    var table =
        new ResultTable(
            List.of(new KeyColumn("k", DataType.fromDDL("timestamp"), false)),
            List.of(Field.key("k")),
            rows);

    assertThat(Path.of(write(table, true), "part-00000.csv"))
        .hasContent("k\n2025-03-30T04:30:00.000001+02:00");
    assertThat(
            SPARK
                .read()
                .parquet(write(table, false).replace("[1]", "*"))
                .first()
                .getTimestamp(0)
                .toInstant())
        .isEqualTo("2025-03-30T02:30:00.000001Z");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theChecksumIsThatOfTheFiles(boolean csv) throws IOException {
    List<Object[]> rows = List.of(new Object[] {"a\r\nb"}, new Object[] {"c"});
    String path = write(new ResultTable(List.of(), List.of(Field.text("k")), spread(rows, 2)), csv);
    long expected = 0;
    for (int part = 0; part < 2; part++) {
      String bytes =
          Files.readString(
              Path.of(path, "part-0000" + part + (csv ? ".csv" : ".parquet")), ISO_8859_1);
      CRC32C sum = new CRC32C();
      sum.update((csv ? bytes.replace("\r", "") : bytes).getBytes(ISO_8859_1));
      expected += sum.getValue();
    }
    assertThat(checksum).isEqualTo(expected);
  }

  @Test
  void fewerRowsThanWerePricedAreAFailure() {
    ResultTable table =
        new ResultTable(
            List.of(), List.of(Field.count("n")), spread(List.<Object[]>of(new Object[] {1L}), 2));
    assertThatThrownBy(() -> write(table, false))
        .isInstanceOf(UncheckedIOException.class)
        .hasMessageContainingAll("1 rows where 2", "shared file system");
  }

  @ParameterizedTest
  @CsvSource({"timestamp, Z", "timestamp_ntz, ''"})
  void csvKeepsTheMicrosecondsOfAKey(String type, String zone) {
    List<Object[]> rows =
        Stream.of("", ".1", ".100001")
            .map(fraction -> new Object[] {"2025-03-30 02:30:00" + fraction + zone})
            .toList();
    var key = new KeyColumn("k", DataType.fromDDL(type), false);
    String path =
        write(new ResultTable(List.of(key), List.of(Field.key("k")), spread(rows, 3)), true);
    assertThat(SPARK.read().option("header", true).csv(path.replace("[1]", "*")).collectAsList())
        .extracting(row -> row.getString(0).replaceFirst("^2025-.*T[\\d:]+(\\.\\d+).*", "$1"))
        .containsExactlyInAnyOrder(".000", ".100", ".100001");
  }
}
