package org.sparkcredibility.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.TestSpark;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;

class TypedTableTest extends SourceFixture {
  private void save(String format, String name, String select) {
    TestSpark.session().sql("select " + select).write().format(format).save(folder + "/" + name);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void filesWithDifferentSchemasAreReadByName(String format) {
    save(format, "in/t=1", "'01' k, 2 x");
    save(format, "in/t=2", "2.5d x, 1 K, 0 extra");
    assertThat(read("in")).containsExactlyInAnyOrder("01 1 2.0", "1 2 2.5");
    save(format, "in/t=3", "'a' k");
    assertThatThrownBy(() -> read("in")).hasMessageContainingAll("t=3", "'x'");
  }

  @Test
  void keysOfDifferentTypesStayApart() {
    save("parquet", "in/t=1", "100000000000000001BD k, 1 x");
    save("parquet", "in/t=2", "100000000000000002L k, 1 x");
    assertThat(read("in"))
        .containsExactlyInAnyOrder("100000000000000001 1 1", "100000000000000002 2 1");
    save("parquet", "in/t=3", "17D k, 1 x");
    assertThatThrownBy(() -> read("in"))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("one type");
  }

  @Test
  void partitionKeysStayTextAndOtherColumnsKeepTheirTypes() {
    save("parquet", "in/k=01", "date '2025-03-31' t, 1.50 x");
    save("parquet", "in/k=1", "date '2025-03-31' t, 2.50 x");
    save("parquet", "in/k=10", "date '2025-03-31' t, 3.50 x");
    where = "k < 2";
    assertThat(read("in")).containsExactlyInAnyOrder("01 2025-03-31 1.50", "1 2025-03-31 2.50");
  }

  @Test
  void plainSubfoldersAreNotOverlooked() {
    save("parquet", "in/a", "'a' k, 1 t, 1 x");
    save("parquet", "in/b [2]", "'b' k, 1 t, 1 x");
    assertThat(read("in")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "_delta_log/0.json, year=1, Delta, delta-spark",
    ".hoodie/hoodie.properties, 2024/01, Hudi, hudi-spark",
    "metadata/v1.metadata.json, data, Iceberg, iceberg-spark-runtime",
    "snapshot/snapshot-1, bucket-0, Paimon, paimon-spark",
    "delta_0000002_0000002_0000/bucket_00000, base_0000001, Hive ACID, Hive Warehouse Connector"
  })
  void aTableThatKeepsOldFilesIsNeverReadAsPlainFiles(
      String log, String data, String name, String connector) throws IOException {
    save("parquet", "lake/in/" + data, "'a' k, 1 t, 1 x");
    write("lake/in/" + log, "{}");
    save("parquet", "lake/a/" + data.replace("base", "plain"), "'a' k, 1 t, 1 x");
    for (String stated : List.of("auto", "parquet", "csv")) {
      format = stated;
      for (String path :
          List.of("lake", "lake/in", "lake/in/" + data, "lake/*/" + data + "/*.parquet")) {
        assertThatThrownBy(() -> read(path))
            .as(path)
            .isInstanceOf(InvalidJobException.class)
            .hasMessageContainingAll(name, connector);
      }
    }
  }

  @Test
  void ordinaryFoldersMayHaveTheNamesThatSuchTablesUse() {
    List.of("metadata", "snapshot", "base_2024")
        .forEach(name -> save("parquet", "in/" + name, "'a' k, 1 t, 1 x"));
    assertThat(read("in")).hasSize(3);
  }

  @Test
  void anEmptyFileBesideParquetIsPassedOver() throws IOException {
    save("parquet", "in", "'a' k, 1 t, 1 x");
    write("in/000000_0", "");
    write("in/lost.parquet", "");
    assertThat(read("in")).containsExactly("a 1 1");
    assertThat(warnings).singleElement().asString().contains("lost.parquet");
  }

  @Test
  void timestampsMayHaveNanoseconds() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int64 k (TIMESTAMP(NANOS,true)); optional int64 t (TIMESTAMP(NANOS,false)); required int32 x; required int64 unused (TIMESTAMP(NANOS,false)); }");
    long nanos = Instant.parse("2025-03-31T12:00:00Z").getEpochSecond() * 1_000_000_000L;
    try (var writer =
        ExampleParquetWriter.builder(new org.apache.hadoop.fs.Path(folder + "/a.parquet"))
            .withType(schema)
            .build()) {
      writer.write(
          new SimpleGroup(schema)
              .append("k", nanos)
              .append("t", nanos + 1)
              .append("x", 2)
              .append("unused", 0L));
    }
    where = "year(t) = 2025";
    Row row = dataset(Sources.open(TestSpark.session(), spec("a.parquet"))).first();
    assertThat(row.getTimestamp(0).toInstant()).isEqualTo("2025-03-31T12:00:00Z");
    assertThat(row.get(1)).isEqualTo(LocalDateTime.parse("2025-03-31T12:00"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void jsonIsTrimmedAndDecodedLikeCsv(String charset) throws IOException {
    String object = "{\"k\": \" Zürich\u00A0\\u0000\", \"x\": 2}";
    write("in/t=01/lines", (object + "\r\n\r\n" + object).getBytes(charset));
    write("in/t=2/array", ("[\n" + object + "\n]").getBytes(charset));
    assertThat(read("in")).containsExactlyInAnyOrder("Zürich 1 2", "Zürich 1 2", "Zürich 2 2");
  }

  @Test
  void damagedParquetIsBadData() throws IOException {
    write("a.parquet", "PAR1 and then nothing more");
    assertThatThrownBy(() -> read("a.parquet")).isInstanceOf(InvalidDataException.class);
  }

  @Test
  void jsonReportsItsBrokenLines() throws IOException {
    write("a.json", "{\"k\": \"a\", \"t\": 1, \"x\": 2}\n{\"k\": \n");
    assertThat(read("a.json")).containsExactly("a 1 2", "!is malformed: {\"k\": ");
    write("b.json", "[\n{\"k\": \"a\",\n\"t\": 1, \"x\": 2}]");
    assertThat(read("b.json")).containsExactly("a 1 2");
  }

  private Source table(String name) {
    return Sources.open(TestSpark.session(), spec("table", name));
  }

  @Test
  void tablesMayHaveAwkwardColumnNames() {
    TestSpark.session().sql("select 7 `A.b ``c`").createOrReplaceTempView("awkward");
    columns =
        List.of(
            new JobColumn(Table.INPUT, Role.CONTRACT, "a.b `c"),
            new JobColumn(Table.INPUT, Role.VOLUME, "a.b `c"));
    Dataset<Row> rows = dataset(table("awkward"));
    assertThat(rows.columns()).containsExactly("a.b `c");
    assertThat(rows.first().getInt(0)).isEqualTo(7);
    assertThatThrownBy(() -> table("absent"))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("absent");
  }
}
