package org.sparkcredibility.portfolio.scan;

import java.net.URI;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.fs.Path;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.storage.Storage;

/**
 * Tells a Parquet page that makes no sense, which a retry would meet again, from other failures.
 */
final class ParquetDamage {
  /** By name, since Parquet moves Thrift into a package of its own. */
  private static final Pattern SIGNS =
      Pattern.compile("ParquetDecodingException|TProtocolException|FAILED_TO_UNCOMPRESS");

  private ParquetDamage() {}

  /** Throws if the failure is such damage. The URI is empty if no file is being read. */
  static void refuse(Exception failure, String uri) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    if (!uri.isEmpty() && SIGNS.matcher(root.toString()).find()) {
      throw new InvalidDataException(
          "%s is damaged: %s."
              .formatted(Storage.show(new Path(URI.create(uri))), root.getMessage()),
          failure);
    }
  }
}
