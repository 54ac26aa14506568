package org.sparkcredibility.input.rows;

import java.io.InterruptedIOException;
import java.util.Iterator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.ChecksumException;
import org.apache.hadoop.fs.Path;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.platform.FileStamp;
import org.sparkcredibility.platform.Storage;
import org.sparkcredibility.platform.TaskErrors;

/**
 * Tells bytes of Parquet or ORC that cannot be decoded, which a retry would meet again, from a
 * failure of the storage. Decoders throw every kind of exception, so this goes by who threw it.
 */
public final class Decoding {
  /** Classes that throw on behalf of their callers. */
  private static final Pattern RUNTIME = Pattern.compile("^(java|jdk|sun|scala)\\.|ClassLoader");

  private static final Pattern DECODER =
      Pattern.compile(
          "\\.(parquet|orc|vectorized|zstd|snappy|lz4|compress)\\.(?!.*SeekableInputStream)");

  private Decoding() {}

  /** Throws an {@link InvalidDataException} if the failure is a decoder's. */
  public static void refuse(Exception failure, Path file) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    if (root instanceof ChecksumException || isFromDecoder(root)) {
      throw TaskErrors.forDriver(
          new InvalidDataException(
              "%s is damaged, or written in a way that this Spark cannot decode: %s"
                  .formatted(Storage.show(file), ExceptionUtils.getMessage(root)),
              failure));
    }
  }

  /** Refuses the file that Spark's reader has open in this task, if the failure is a decoder's. */
  static void refuse(Exception failure) {
    String uri = SparkRows.openFile();
    if (!uri.isEmpty()) {
      refuse(failure, FileStamp.unknown(uri).path());
    }
  }

  /** A task's rows, which refuse a file that cannot be decoded. */
  public static <T> Iterator<T> guarded(Iterator<T> rows) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        try {
          return rows.hasNext();
        } catch (Exception e) { // Spark throws checked exceptions without declaring them.
          refuse(e);
          throw e;
        }
      }

      @Override
      public T next() {
        return rows.next();
      }
    };
  }

  private static boolean isFromDecoder(Throwable root) {
    if (root instanceof Error
        || root instanceof InterruptedException
        || root instanceof InterruptedIOException) {
      return false;
    }
    return Stream.of(root.getStackTrace())
        .map(StackTraceElement::getClassName)
        .filter(RUNTIME.asPredicate().negate())
        .limit(1)
        .anyMatch(DECODER.asPredicate());
  }
}
