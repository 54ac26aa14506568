package org.sparkcredibility.input.csv;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.file.DataFile;
import org.sparkcredibility.input.file.TextFile;
import org.sparkcredibility.input.text.RecordFile;
import org.sparkcredibility.input.text.Records;

/** A file of delimited text whose dialect is known. */
public record CsvFile(TextFile text, Dialect dialect) implements RecordFile {
  /** How many sound records must follow a line end for it to count as the end of a record. */
  private static final int SOUND_RECORDS = 16;

  private static final Pattern UNDERSTOOD_OPTION =
      Pattern.compile(
          "(?is)(?:sep|delimiter)=(?:[\\t -~]|\\\\t)|header=true|(?:quote|escape)=\"|(?:encoding|charset"
              + "|multiLine|inferSchema|pathGlobFilter|recursiveFileLookup|d?fs\\.[^=]*)=.*");

  /** The options that only Spark's own CSV reader understands. */
  public static List<String> foreignOptions(SourceSpec spec) {
    return spec.options().entrySet().stream()
        .filter(o -> !UNDERSTOOD_OPTION.matcher(o.getKey() + "=" + o.getValue()).matches())
        .map(Map.Entry::getKey)
        .sorted()
        .toList();
  }

  @Override
  public DataFile file() {
    return text.file();
  }

  @Override
  public Records open(long position, Configuration conf) {
    return new CsvRecords(text.open(position, conf), position, text, dialect);
  }

  @Override
  public byte delimiter() {
    return dialect.delimiter();
  }

  @Override
  public boolean isSeekable() {
    return text.isSeekable();
  }

  @Override
  public boolean isSplittable() {
    return text.isSeekable() && !dialect.trustQuotes();
  }

  /** The first line after the offset that starts a run of sound records, or else just the first. */
  @Override
  public long recordAfter(long offset, Configuration conf) {
    byte[] window = text.read(offset, 2 * CsvRecords.LONGEST, conf);
    CsvRecords records = new CsvRecords(window, offset, text, dialect);
    long first = records.lineAfter(offset);
    long last = offset + Math.min(window.length, CsvRecords.LONGEST);
    for (long line = first; line < last; line = records.lineAfter(line)) {
      boolean sound = true;
      for (int i = 0; sound && i < SOUND_RECORDS && records.advance(); i++) {
        sound = records.isBlankFrom(0) || (records.fault() == null && !records.hasBareQuote());
      }
      if (sound) {
        return line;
      }
    }
    return first;
  }
}
