package org.sparkcredibility.output.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.output.folder.MemoryFileSystem.Disk;

class ResultFolderTest {
  private static final Configuration LOCAL = new Configuration();

  @TempDir java.nio.file.Path home;

  private static Map<String, String> content(String run) {
    return Map.of(
        "model.json",
        "{\"job\": {\"product\": 1}, \"product\": \"spark-credibility\", \"run\": \"" + run + "\"}",
        "premiums/part-0-" + run,
        run,
        "report.html",
        run);
  }

  private static void publish(String path, Configuration conf, String run) {
    ResultFolder.at(path, conf, List.of())
        .publish(
            staging -> {
              for (var file : content(run).entrySet()) {
                try (var out =
                    staging.getFileSystem(conf).create(new Path(staging, file.getKey()))) {
                  out.write(file.getValue().getBytes(UTF_8));
                }
              }
            });
  }

  private static void publish(Disk disk, String run) {
    publish(disk.root + "/out/result", disk.conf, run);
  }

  /** The files of a folder that is marked complete, or else none. */
  private static Map<String, String> complete(Disk disk, String folder) {
    Map<String, String> files = new HashMap<>();
    disk.files()
        .forEach(
            (path, text) -> {
              if (path.startsWith(folder + "/")) {
                files.put(path.substring(folder.length() + 1), text);
              }
            });
    return files.remove("_SUCCESS") == null ? Map.of() : files;
  }

  private static void assertOnly(Disk disk, List<String> runs) {
    assertThat(complete(disk, "/out/result"))
        .isIn(runs.stream().map(ResultFolderTest::content).toList());
    assertThat(disk.below("/out")).allMatch(path -> path.matches("/out(/result(/.*)?)?"));
  }

  @ParameterizedTest
  @CsvSource({"hdfs, false", "hdfs, true", "s3a, false", "s3a, true"})
  void aFailureOrDeathAtAnyOperationLeavesAWholeResult(String scheme, boolean death) {
    int operations = 0;
    for (; ; operations++) {
      Disk disk = new Disk(scheme);
      publish(disk, "old");
      disk.failAfter(operations, death);
      Throwable failure = catchThrowable(() -> publish(disk, "new"));
      if (!disk.mend()) {
        assertOnly(disk, List.of("new"));
        break;
      }
      Map<String, String> visible = complete(disk, "/out/result");
      if (failure == null) {
        assertThat(visible).isEqualTo(content("new"));
      } else if (!death || !visible.isEmpty()) {
        assertThat(visible).isIn(content("old"), content("new"));
      } else if (scheme.equals("hdfs")) {
        assertThat(disk.below("/out/result")).isEmpty();
        Path readable = ResultFolder.readable(disk.root + "/out/result", disk.conf);
        assertThat(complete(disk, readable.toUri().getPath())).isEqualTo(content("old"));
      }
      // The next runs die too, ever later, until one gets through its early checks.
      int survived = 0;
      do {
        disk.pass(Workspace.SILENCE.plusSeconds(1));
        disk.failAfter(survived, true);
        survived += 7;
        failure =
            catchThrowable(() -> ResultFolder.at(disk.root + "/out/result", disk.conf, List.of()));
        assertThat(complete(disk, "/out/result")).isIn(Map.of(), content("old"), content("new"));
      } while (disk.mend());
      assertThat(failure).isNull();
      assertOnly(disk, List.of("old", "new"));
      publish(disk, "again");
      assertOnly(disk, List.of("again"));
    }
    assertThat(operations).isGreaterThan(40);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hdfs", "s3a"})
  void aFirstRunThatDiesNeedsNoCleanUp(String scheme) {
    boolean died = true;
    for (int operations = 0; died; operations++) {
      Disk disk = new Disk(scheme);
      disk.failAfter(operations, true);
      Throwable failure = catchThrowable(() -> publish(disk, "first"));
      died = disk.mend();
      assertThat(failure != null).isEqualTo(died);
      assertThat(complete(disk, "/out/result")).isIn(Map.of(), content("first"));
      disk.pass(Workspace.SILENCE.plusSeconds(1));
      publish(disk, "again");
      assertOnly(disk, List.of("again"));
    }
  }

  private static void together(List<String> runs, Consumer<String> work) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(runs.size());
    try {
      for (Future<?> done :
          runs.stream().map(run -> pool.submit(() -> work.accept(run))).toList()) {
        done.get();
      }
    } finally {
      pool.shutdown();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"hdfs", "s3a"})
  void runsAtOnceNeverMix(String scheme) throws Exception {
    List<String> runs = List.of("a", "b", "c", "d");
    for (int round = 0; round < 15; round++) {
      Disk disk = new Disk(scheme);
      together(runs, run -> publish(disk, run));
      assertOnly(disk, runs);
    }
  }

  @Test
  void runsAtOnceOnALocalDiskLeaveOneResultAndNoChecksums() throws Exception {
    together(List.of("a", "b", "c"), run -> publish(home + "/a b/result", LOCAL, run));
    String run = Files.readString(home.resolve("a b/result/report.html"));
    try (var files = Files.walk(home)) {
      assertThat(files.map(file -> file.getFileName().toString()).skip(1))
          .containsExactlyInAnyOrder(
              "a b",
              "result",
              "_SUCCESS",
              "model.json",
              "report.html",
              "premiums",
              "part-0-" + run);
    }
  }

  @Test
  void aRunThatWasTakenForDeadDoesNotPublish() {
    Disk disk = new Disk("hdfs");
    ResultFolder slow = ResultFolder.at(disk.root + "/out/result", disk.conf, List.of());
    assertThatThrownBy(
            () ->
                slow.publish(
                    staging -> {
                      disk.pass(Workspace.SILENCE.plusSeconds(1));
                      publish(disk, "quick");
                      staging.getFileSystem(disk.conf).create(new Path(staging, "rest")).close();
                    }))
        .hasMessageContaining("for dead");
    assertOnly(disk, List.of("quick"));
  }

  private void assertRefused(String path, List<String> inputs, String reason) {
    assertThatThrownBy(() -> ResultFolder.at(home + path, LOCAL, inputs))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining(reason);
  }

  @Test
  void refusesToDestroyWhatItDidNotWrite() throws IOException {
    Files.createDirectories(home.resolve("result"));
    publish(home + "/result", LOCAL, "a");
    Files.createSymbolicLink(home.resolve("link"), home.resolve("result"));
    assertRefused("/link", List.of(home + "/result/premiums/*"), "holds the input");
    assertRefused("/result", List.of(home.toString()), "lies in the input");
    assertRefused("/result/report.html", List.of(), "is a file");
    assertRefused("/result/report.html/x", List.of(), "under the file");
    assertRefused("/result/premiums", List.of(), "did not write");
    Files.writeString(home.resolve("result/premiums/part-0-mine"), "notes");
    assertRefused("/result", List.of(), "premiums/part-0-mine");
    Files.writeString(home.resolve("result/model.json"), "{\"product\": \"other\"}");
    assertRefused("/result", List.of(), "did not write");
  }

  @Test
  void aFileAddedDuringTheRunIsNotLost() {
    publish(home + "/result", LOCAL, "a");
    ResultFolder folder = ResultFolder.at(home + "/result", LOCAL, List.of());
    assertThatThrownBy(
            () -> folder.publish(s -> Files.writeString(home.resolve("result/mine"), "x")))
        .isInstanceOf(InvalidJobException.class);
    assertThat(home.resolve("result/mine")).hasContent("x");
  }

  @Test
  void onlyACompleteResultIsReadable() throws IOException {
    publish(home + "/result", LOCAL, "a");
    assertThat(ResultFolder.readable(home + "/result", LOCAL).getName()).isEqualTo("result");
    Files.delete(home.resolve("result/_SUCCESS"));
    assertThatThrownBy(() -> ResultFolder.readable(home + "/result", LOCAL))
        .isInstanceOf(InvalidJobException.class);
  }

  @Test
  void whatADeadRunOfAnotherUserLeftDoesNotBlock() {
    boolean died = true;
    for (int operations = 0; died; operations++) {
      Disk disk = new Disk("hdfs");
      publish(disk, "old");
      disk.failAfter(operations, true);
      Throwable death = catchThrowable(() -> publish(disk, "theirs"));
      died = disk.mend();
      assertThat(death != null).isEqualTo(died);
      disk.below("/out").stream().filter(path -> path.contains(".run-")).forEach(disk::giveAway);
      disk.pass(Workspace.SILENCE.plusSeconds(1));
      publish(disk, "mine");
      assertThat(complete(disk, "/out/result")).isEqualTo(content("mine"));
    }
  }

  @Test
  void theReplacedFolderIsNeverWidened() throws IOException {
    var closed = PosixFilePermissions.fromString("rwx------");
    Files.setPosixFilePermissions(Files.createDirectory(home.resolve("result")), closed);
    publish(home + "/result", LOCAL, "a");
    assertThat(Files.getPosixFilePermissions(home.resolve("result"))).isEqualTo(closed);
    assertThat(
            PosixFilePermissions.toString(
                Files.getPosixFilePermissions(home.resolve("result/_SUCCESS"))))
        .isEqualTo("rw-------");
  }
}
