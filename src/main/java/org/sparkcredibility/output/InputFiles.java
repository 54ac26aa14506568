package org.sparkcredibility.output;

import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.sparkcredibility.platform.FileStamp;
import org.sparkcredibility.platform.Storage;

/** What {@code model.json} records of the files that were read, in a size that is bounded. */
final class InputFiles {
  private static final int LISTED = 100;

  private InputFiles() {}

  /** The totals of all the files, and the most recent ones singly. */
  static Map<String, Object> record(List<FileStamp> read, Configuration hadoop) {
    List<FileStamp> files = FileStamp.lookUp(read.stream().distinct().toList(), hadoop);
    List<FileStamp> known = files.stream().filter(FileStamp::isKnown).toList();
    Map<String, Object> record = new LinkedHashMap<>();
    record.put("count", files.size());
    record.put("bytes", known.stream().mapToLong(FileStamp::bytes).sum());
    if (known.size() < files.size()) {
      record.put("unseen", files.size() - known.size());
    }
    record.put(
        "latest",
        known.stream()
            .sorted(
                Comparator.comparingLong(FileStamp::modified)
                    .reversed()
                    .thenComparing(FileStamp::uri))
            .limit(LISTED)
            .map(InputFiles::entry)
            .toList());
    return record;
  }

  private static Map<String, Object> entry(FileStamp file) {
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("path", Storage.show(file.path()));
    entry.put("bytes", file.bytes());
    entry.put("modified", Instant.ofEpochMilli(file.modified()).toString());
    return entry;
  }
}
