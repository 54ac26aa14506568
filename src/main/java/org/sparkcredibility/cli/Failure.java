package org.sparkcredibility.cli;

import com.typesafe.config.ConfigException;
import java.io.IOException;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;

/** What went wrong, as an exit status and a message. */
record Failure(int status, String message) {
  static final int SYSTEM = 1;
  static final int JOB = 2;
  static final int DATA = 3;

  static Failure of(Throwable thrown) {
    List<Throwable> chain = ExceptionUtils.getThrowableList(thrown);
    for (Throwable cause : chain) {
      if (cause instanceof InvalidDataException) {
        return new Failure(DATA, String.valueOf(cause.getMessage()));
      }
      if (cause instanceof InvalidJobException || cause instanceof UnsupportedFileSystemException) {
        return new Failure(JOB, String.valueOf(cause.getMessage()));
      }
      if (cause instanceof ConfigException) {
        return new Failure(
            JOB, "The job cannot be read: " + Locations.shown(String.valueOf(cause.getMessage())));
      }
    }
    if (chain.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      return new Failure(
          SYSTEM, "Out of memory. Raise CREDIBILITY_HEAP, or the memory given to spark-submit.");
    }
    Throwable root = chain.get(chain.size() - 1);
    String text =
        root.getClass() == IOException.class && root.getMessage() != null
            ? root.getMessage()
            : root.toString();
    // In cluster mode, a standalone worker of Spark 3.5 starts the driver without them.
    if (text.contains("does not export sun.nio.ch")) {
      return new Failure(
          SYSTEM,
          "Java was started without the options that Spark needs. Copy conf/java-options to the"
              + " driver's machine, and submit with --driver-java-options @/path/to/java-options.");
    }
    // Spark puts executors' stack traces into its messages.
    String cause = StringUtils.abbreviate(StringUtils.substringBefore(text, "\n\tat "), 2000);
    return new Failure(
        SYSTEM, cause.strip() + "\nRun again with --verbose for Spark's log and the stack trace.");
  }
}
