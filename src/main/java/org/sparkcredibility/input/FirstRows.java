package org.sparkcredibility.input;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;

/** Reads the start of a job's input as text, before any column has a role. */
public final class FirstRows {
  private FirstRows() {}

  /**
   * The cells of each column, by its name; empty text for a blank.
   *
   * @param limit how many rows to read of a table with so many columns
   */
  public static Map<String, List<String>> read(
      SparkSession spark, Settings job, IntUnaryOperator limit) {
    Settings block = job.under("input");
    List<String> header = Sources.names(spark, SourceSpec.of(block, List.of(), Map.of()));
    // A job cannot name a column whose name is blank or stands twice.
    List<String> names =
        header.stream()
            .filter(
                name ->
                    !name.isBlank()
                        && !name.equals(InputTable.FAULT)
                        && Collections.frequency(header, name) == 1)
            .toList();
    if (names.isEmpty()) {
      throw new InvalidDataException("The input has no column with a name of its own.");
    }
    List<JobColumn> columns =
        names.stream().map(name -> new JobColumn(Table.INPUT, Role.CATEGORY, name)).toList();
    InputTable table = Sources.open(spark, SourceSpec.of(block, columns, Map.of())).table();
    Map<String, List<String>> cells = new LinkedHashMap<>();
    names.forEach(name -> cells.put(name, new ArrayList<>()));
    List<Row> rows = new RawTable(table, names).rows().takeAsList(limit.applyAsInt(names.size()));
    if (rows.isEmpty()) {
      throw new InvalidDataException("The input has no rows.");
    }
    for (Row row : rows) {
      cells.forEach(
          (name, column) ->
              column.add(Objects.toString(row.get(row.fieldIndex(name)), "").strip()));
    }
    return cells;
  }
}
