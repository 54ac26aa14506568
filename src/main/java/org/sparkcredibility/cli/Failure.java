package org.sparkcredibility.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.spark.SparkThrowable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.platform.StorageRefusal;
import org.sparkcredibility.platform.TaskErrors;

/** What went wrong, as an exit status and a message. */
public record Failure(int status, String message) {
  static final int SYSTEM = 1;
  static final int JOB = 2;
  static final int DATA = 3;
  static final String OUT_OF_MEMORY =
      "Out of memory. Raise CREDIBILITY_HEAP, or the memory given to spark-submit.";

  /**
   * Signs of a lack of memory in another JVM's error. Spark ends such an executor with status 52.
   */
  private static final Pattern MEMORY_FAILURE =
      Pattern.compile(
          "OutOfMemoryError|OOMKilled|exceeding \\w+ memory limits|(?i:exit(ed with)? (code|status):? 52\\b)");

  public static Failure of(Throwable thrown) {
    RuntimeException own = TaskErrors.refusalIn(thrown);
    if (own != null) {
      return new Failure(
          own instanceof InvalidDataException ? DATA : JOB, String.valueOf(own.getMessage()));
    }
    List<Throwable> chain = ExceptionUtils.getThrowableList(thrown);
    for (Throwable cause : chain) {
      if (cause instanceof UnsupportedFileSystemException) {
        return new Failure(JOB, String.valueOf(cause.getMessage()));
      }
      // With ANSI on, a condition fails on a value that it cannot cast: SQL's error class 22.
      if (cause instanceof SparkThrowable spark
          && String.valueOf(spark.getSqlState()).matches("220(03|07|12|18)")) {
        return new Failure(DATA, String.valueOf(cause.getMessage()).lines().findFirst().orElse(""));
      }
    }
    Optional<String> refusal = StorageRefusal.of(thrown);
    if (refusal.isPresent()) {
      return new Failure(JOB, refusal.get());
    }
    if (chain.stream().anyMatch(cause -> MEMORY_FAILURE.matcher(cause.toString()).find())) {
      return new Failure(SYSTEM, OUT_OF_MEMORY);
    }
    Throwable root = chain.get(chain.size() - 1);
    // The product's own message about a file names it; its cause often does not.
    Throwable shown =
        chain.stream()
            .filter(
                cause ->
                    cause instanceof UncheckedIOException
                        && String.valueOf(cause.getMessage()).startsWith("Cannot "))
            .findFirst()
            .orElse(root);
    boolean plain = shown.getClass() == IOException.class || shown instanceof UncheckedIOException;
    String text = plain && shown.getMessage() != null ? shown.getMessage() : shown.toString();
    // In cluster mode, a standalone worker of Spark 3.5 starts the driver without Java's options.
    if (text.contains("does not export sun.nio.ch")) {
      return new Failure(
          SYSTEM,
          "Java was started without the options that Spark needs. Copy conf/java-options to the"
              + " driver's machine, and submit with --driver-java-options @/path/to/java-options.");
    }
    if (text.contains("getSubject is")) {
      return new Failure(
          SYSTEM,
          "This Spark does not run on Java %d. Use Java 17 or 21, which suit Spark 3.5 and 4."
              .formatted(Runtime.version().feature()));
    }
    // Spark puts executors' stack traces into its messages.
    String cause = StringUtils.abbreviate(StringUtils.substringBefore(text, "\n\tat "), 2000);
    return new Failure(
        SYSTEM, cause.strip() + "\nRun again with --verbose for Spark's log and the stack trace.");
  }
}
