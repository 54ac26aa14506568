package org.sparkcredibility.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.TestSpark;

/** Which files a path stands for. */
class ListingTest extends SourceFixture {
  private void batch(String name, String... files) throws IOException {
    write(
        "sink/_spark_metadata/" + name,
        Stream.of(files)
            .map("\n{\"path\":\"hdfs://elsewhere/before/%s\",\"action\":\"add\"}"::formatted)
            .collect(Collectors.joining("", "v1", "")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"csv", "json", "parquet"})
  void whatAStreamingQueryDidNotCommitIsLeftOut(String kind) throws Exception {
    write("arriving/a.csv", "a b,1,2\n");
    TestSpark.session()
        .readStream()
        .schema("k string, t int, x double")
        .csv(folder + "/arriving")
        .writeStream()
        .format(kind)
        .partitionBy("k")
        .option("header", true)
        .option("checkpointLocation", folder + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .start(folder + "/sink")
        .awaitTermination();
    try (var parts = Files.newDirectoryStream(folder.resolve("sink/k=a b"), "part-*")) {
      Path part = parts.iterator().next();
      Files.copy(part, part.resolveSibling("part-failed." + kind));
    }
    Files.move(folder.resolve("sink"), folder.resolve("moved"));
    for (String path : List.of("moved", "moved/*", "moved/*/part-*")) {
      assertThat(read(path)).as(path).containsExactly("a b 1 2.0");
      assertThat(warnings).singleElement().asString().contains("1 file(s)", "not committed");
    }
  }

  @Test
  void aCompactedLogIsReadFromThereAndMustBeWhole() throws IOException {
    for (String name : List.of("a", "b", "c")) {
      write("sink/t=1/" + name, "k,x\n" + name + ",1\n");
    }
    write("sink/t=2/a", "k,x\nuncommitted,1\n");
    batch("3", "t=1/c");
    batch("9.compact", "t=1/a");
    batch("10", "t=1/b");
    assertThat(read("sink")).containsExactly("a 1 1.0", "b 1 1.0");
    assertThat(read("sink/t=*")).containsExactly("a 1 1.0", "b 1 1.0");
    batch("12", "t=1/gone");
    assertThatThrownBy(() -> read("sink")).hasMessageContaining("lacks batch 11");
    batch("11");
    assertThatThrownBy(() -> read("sink"))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("t=1/gone, which is not there");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "json", "csv"})
  void namesMayHaveColonsAndWindowsMayLeaveItsFiles(String kind) throws IOException {
    TestSpark.session()
        .sql("select 'a' k, 1 t, 2d x")
        .write()
        .format(kind)
        .option("header", true)
        .save(folder + "/written");
    try (var parts = Files.newDirectoryStream(folder.resolve("written"), "part-*")) {
      write("at 1:00/[1] 12:30." + kind, Files.readAllBytes(parts.iterator().next()));
    }
    for (String debris : List.of("Thumbs.db", "~$notes.xlsx", "desktop.ini")) {
      write("written/" + debris, "no data");
    }
    for (String path :
        List.of("written", "at 1:00", "at 1:00/[1] 12:30." + kind, "at*/*", "{at 1:00/*,none}")) {
      assertThat(read(path)).as(path).containsExactly("a 1 2.0");
    }
  }

  @Test
  void severalFilesWithAwkwardNamesAreEachReadOnceOrRefused() throws IOException {
    for (String name : List.of("[1]", "[2]", "12:30")) {
      write("in/%s.json".formatted(name), "{\"k\": \"a\", \"t\": 1, \"x\": 2}");
    }
    assertThat(read("in/*.json")).hasSize(3);
    Files.move(folder.resolve("in/12:30.json"), folder.resolve("in/[12:30].json"));
    assertThatThrownBy(() -> read("in/*.json")).hasMessageContainingAll("[12:30].json", "Rename");
  }

  @Test
  void anArrayOfJsonMayHaveAColonInItsName() throws IOException {
    write("12:30.json", "[{\"k\": \"a\", \"t\": 1, \"x\": 2}]");
    assertThat(read("12:30.json")).containsExactly("a 1 2");
  }
}
