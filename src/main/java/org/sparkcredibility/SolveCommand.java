package org.sparkcredibility;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.io.StringWriter;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Grid;
import org.sparkcredibility.output.ResultFiles;
import org.sparkcredibility.run.solve.Problems;
import org.sparkcredibility.run.solve.SolvedTable;

/** Prints a solved problem's tables, and writes them if the job names a folder. */
final class SolveCommand {
  /** Longer tables are curves, which nobody reads on a terminal. */
  private static final int PRINTED_ROWS = 60;

  private SolveCommand() {}

  /** Returns the tables as text. */
  static String run(Settings job, Output output, Configuration hadoop, Consumer<String> warn) {
    List<SolvedTable> tables = Problems.solve(job);
    if (job.sets("output.path")) {
      if (job.sets("output.format") && !output.destination().csv()) {
        warn.accept("output.format has no effect: solve writes CSV.");
      }
      ResultFiles result = new ResultFiles("solve", output.asCsv().destination());
      tables.forEach(table -> result.addText(table.name() + "/part-00000.csv", csv(table)));
      result.publish(null, hadoop);
    }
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

  private static String csv(SolvedTable table) {
    StringWriter text = new StringWriter();
    var writer = new CsvWriter(text, new CsvWriterSettings());
    writer.writeHeaders(table.columns());
    table.rows().forEach(row -> writer.writeRow(row.toArray()));
    writer.close();
    return text.toString();
  }
}
