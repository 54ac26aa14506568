package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever a release offered is still there, unchanged. Additions are free. */
class PromisesTest {
  @TempDir Path scratch;

  /**
   * Defaults that gave wrong results, and the lines that replace them. The normal interval for the
   * within variance covered as little as 3% on claim amounts.
   */
  private static final Map<String, String> CORRECTED =
      Map.of("key model.intervals.method = \"normal\"", "key model.intervals.method = \"auto\"");

  private static void assertKept(String kind, Set<String> today) throws IOException {
    for (String release : List.of("0.1.0", "6ac528e", "6c18267")) {
      List<String> promised =
          Files.readAllLines(Path.of("src/test/resources/released", release + ".txt")).stream()
              .filter(line -> line.startsWith(kind + " "))
              .map(line -> CORRECTED.getOrDefault(line, line))
              .toList();
      assertThat(promised).isNotEmpty();
      assertThat(promised.stream().filter(line -> !today.contains(line)))
          .as("gone or changed since " + release)
          .isEmpty();
    }
  }

  @Test
  void publicSignaturesStay() throws IOException {
    assertKept("java", Promises.signatures());
  }

  @Test
  void commandsAndFlagsStay() throws IOException {
    assertKept("command", Promises.commands());
  }

  @Test
  void jobKeysAndTheirDefaultsStay() throws IOException {
    assertKept("key", Promises.keys());
  }

  @Test
  void exitStatusesStay() throws IOException {
    assertKept("exit", Promises.exits(scratch));
  }

  @Test
  void outputFilesAndColumnsStay() throws IOException {
    assertKept("output", Promises.columns(scratch));
  }
}
