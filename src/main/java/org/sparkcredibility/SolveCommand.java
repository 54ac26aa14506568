package org.sparkcredibility;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.output.Contribution;
import org.sparkcredibility.output.Destination;
import org.sparkcredibility.output.Result;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.run.solve.Problems;
import org.sparkcredibility.run.solve.SolvedTable;

/** Prints a solved problem's tables, and writes them if the job asks for that. */
final class SolveCommand {
  /** Longer tables are curves, which nobody reads on a terminal. */
  private static final int PRINTED_ROWS = 60;

  private SolveCommand() {}

  static boolean writes(Settings job, Destination destination) {
    return job.sets("output.path") || needsSpark(destination);
  }

  private static boolean needsSpark(Destination destination) {
    return destination.format() == Destination.Format.XLSX || !destination.tables().isEmpty();
  }

  /** Solves the job's problem, and returns its tables as text. */
  static String run(
      Settings job,
      Output output,
      Supplier<SparkSession> spark,
      Configuration hadoop,
      Consumer<String> warn) {
    List<SolvedTable> tables = Problems.solve(job);
    String text = text(tables);
    Destination stated = output.destination();
    if (writes(job, stated)) {
      boolean parquet = stated.format() == Destination.Format.PARQUET;
      if (job.sets("output.format") && parquet) {
        warn.accept("output.format has no effect: solve writes CSV.");
      }
      Map<String, ResultTable> typed = new HashMap<>();
      Map<String, byte[]> files = new HashMap<>();
      for (SolvedTable table : tables) {
        if (needsSpark(stated)) {
          typed.put(table.name(), typed(table));
        } else {
          files.put(table.name() + "/part-00000.csv", csv(table).getBytes(StandardCharsets.UTF_8));
        }
      }
      new Result("solve", null, List.of(new Contribution.Finished(typed, files, Map.of(), text)))
          .save(parquet ? output.asCsv().destination() : stated, spark, hadoop);
    }
    return text;
  }

  private static String text(List<SolvedTable> tables) {
    StringBuilder text = new StringBuilder();
    for (SolvedTable table : tables) {
      Grid grid = new Grid(table.columns());
      table.rows().stream().limit(PRINTED_ROWS).forEach(grid::addRow);
      text.append(table.title()).append('\n').append(grid.text());
      if (table.rows().size() > PRINTED_ROWS) {
        text.append("  ... " + table.rows().size() + " rows in all; output.path gets every one.\n");
      }
      table.notes().forEach(note -> text.append(note).append('\n'));
      text.append('\n');
    }
    return text.toString();
  }

  private static ResultTable typed(SolvedTable table) {
    List<Field> fields =
        IntStream.range(0, table.columns().size())
            .mapToObj(column -> field(table, column))
            .toList();
    List<@Nullable Object[]> rows = new ArrayList<>();
    for (List<@Nullable Object> row : table.rows()) {
      @Nullable Object[] cells = new Object[fields.size()];
      Arrays.setAll(
          cells,
          i ->
              fields.get(i).type() == Field.Type.TEXT
                  ? Objects.toString(row.get(i), null)
                  : ResultTable.cell(fields.get(i), row.get(i)));
      rows.add(cells);
    }
    return new ResultTable(List.of(), fields, new ResultTable.Local(rows));
  }

  /** A column whose cells are of several kinds is text. */
  private static Field field(SolvedTable table, int column) {
    String name = table.columns().get(column);
    List<Object> cells =
        table.rows().stream().flatMap(row -> Stream.ofNullable(row.get(column))).toList();
    if (cells.stream().allMatch(Number.class::isInstance)) {
      return Field.number(name);
    }
    return cells.stream().allMatch(Boolean.class::isInstance) ? Field.flag(name) : Field.text(name);
  }

  private static String csv(SolvedTable table) {
    StringWriter text = new StringWriter();
    var writer = new CsvWriter(text, new CsvWriterSettings());
    writer.writeHeaders(table.columns());
    table.rows().forEach(row -> writer.writeRow(row.toArray()));
    writer.close();
    return text.toString();
  }
}
