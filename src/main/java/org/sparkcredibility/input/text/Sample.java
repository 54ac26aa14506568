package org.sparkcredibility.input.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.rows.Cell;

/**
 * The header and the first cells of a CSV file or a sheet.
 *
 * @param names its columns: those of the header, and then its partitions
 * @param columns one for each name
 * @param numbers the columns of the job's numbers together
 */
public record Sample(
    RecordFile file,
    Header header,
    List<String> names,
    List<ColumnSample> columns,
    ColumnSample numbers,
    boolean hasRows) {
  /** Samples the records from the one after the header up to a position. */
  public static Sample of(
      RecordFile file, Header header, Records records, long end, SourceSpec spec) {
    List<String> names = new ArrayList<>(header.names());
    List<ColumnSample> columns =
        new ArrayList<>(Stream.generate(ColumnSample::new).limit(names.size()).toList());
    boolean hasRows = false;
    Cell number = new Cell();
    while (records.position() < end && records.advance()) {
      hasRows |= !records.isBlankFrom(0);
      for (int i = 0; i < columns.size(); i++) {
        columns.get(i).add(records.text(i), records.readNumber(i, number));
      }
    }
    for (var partition : file.file().partitions().entrySet()) {
      if (names.stream().noneMatch(partition.getKey()::equalsIgnoreCase)) {
        names.add(partition.getKey());
        columns.add(new ColumnSample().add(partition.getValue(), true));
      }
    }
    // What goes into a derived number may also be a date or a code.
    var numbers =
        Arrays.stream(header.fields(spec::isAmount))
            .filter(
                i ->
                    spec.isNumber(names.get(i))
                        || columns.get(i).content() == ColumnSample.Content.NUMBERS)
            .mapToObj(columns::get);
    return new Sample(file, header, names, columns, ColumnSample.pooled(numbers), hasRows);
  }

  Stream<ColumnSample> columns(Predicate<String> test) {
    return Arrays.stream(header.fields(test)).mapToObj(columns::get);
  }
}
