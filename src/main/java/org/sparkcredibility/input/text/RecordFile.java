package org.sparkcredibility.input.text;

import java.io.Serializable;
import org.apache.hadoop.conf.Configuration;
import org.sparkcredibility.input.file.DataFile;

/** A CSV file or a sheet, which any executor can open. */
public interface RecordFile extends Serializable {
  /** The delimiter of a sheet, which has none. */
  byte NO_DELIMITER = 0;

  DataFile file();

  Records open(long position, Configuration conf);

  default byte delimiter() {
    return NO_DELIMITER;
  }

  /** Whether positions are offsets in the stored file, so that reading can start anywhere. */
  default boolean isSeekable() {
    return false;
  }

  /** Whether {@link #recordAfter} can be relied on, so that several tasks can share the file. */
  default boolean isSplittable() {
    return false;
  }

  /** Where, to all appearances, the first record after this offset of a seekable file starts. */
  default long recordAfter(long offset, Configuration conf) {
    return offset;
  }
}
