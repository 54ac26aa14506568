package org.sparkcredibility.job;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/**
 * Makes the manual's list of keys from their declarations, and checks that the page is that list.
 */
class KeysPageTest {
  private static final String INTRODUCTION =
      """
      # The keys of a job

      Every key, with its default. One without a default is not set unless the job sets it, and any other key is an error.
      [Jobs and results](jobs.md#the-job-file) says how to write them. This page is made from `reference.conf`, `model.conf` and `solve.conf`.
      """;

  private static final List<String> BLOCKS =
      List.of(
          "input",
          "claims",
          "adjust",
          "model",
          "renewal",
          "previous",
          "output",
          "backtest",
          "score",
          "monitor",
          "explain",
          "simulate",
          "solve");

  private final Config declared =
      ConfigFactory.parseResources(JobKeys.class, "/org/sparkcredibility/cli/reference.conf")
          .resolve();

  @Test
  void thePageListsEveryKeyWithItsMeaning() throws IOException {
    assertThat(declared.root().keySet()).containsExactlyInAnyOrderElementsOf(BLOCKS);
    StringBuilder page = new StringBuilder(INTRODUCTION);
    for (String block : BLOCKS) {
      ConfigValue value = declared.root().get(block);
      page.append("\n## ").append(block).append("\n\n");
      if (value instanceof ConfigObject && !comment(value).isEmpty()) {
        page.append(comment(value)).append("\n\n");
      }
      page.append("| Key | Default | Meaning |\n|---|---|---|\n");
      addRows(block, value, page);
    }
    Path made =
        Files.writeString(Files.createDirectories(Path.of("target")).resolve("keys.md"), page);
    assertThat(Path.of("docs/keys.md"))
        .as("copy target/keys.md over it")
        .hasSameTextualContentAs(made, UTF_8);
  }

  private void addRows(String key, ConfigValue value, StringBuilder page) {
    if (value instanceof ConfigObject block && !block.isEmpty()) {
      if (key.contains(".") && !comment(block).isEmpty()) {
        page.append("| **%s** | | %s |\n".formatted(key, comment(block)));
      }
      block.entrySet().stream()
          .sorted(Comparator.comparingInt(entry -> entry.getValue().origin().lineNumber()))
          .forEach(entry -> addRows(key + "." + entry.getKey(), entry.getValue(), page));
      return;
    }
    String ofInput = key.replaceFirst("^(claims|renewal)\\.", "input.");
    boolean asInput =
        comment(value).isEmpty() && !ofInput.equals(key) && JobKeys.defaults().containsKey(ofInput);
    String meaning = asInput ? "As `" + ofInput + "`." : comment(value);
    assertThat(meaning).as("the comment above " + key).isNotEmpty();
    page.append(
        "| `%s` | %s | %s |\n"
            .formatted(
                key, value.unwrapped() == null ? "" : "`" + value.unwrapped() + "`", meaning));
  }

  private static String comment(ConfigValue value) {
    return value.origin().comments().stream()
        .map(String::strip)
        .collect(Collectors.joining(" "))
        .replaceAll("[|*]", "\\\\$0");
  }
}
