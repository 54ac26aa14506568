package org.sparkcredibility.cli;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.io.StringWriter;
import java.util.List;
import org.sparkcredibility.model.Grid;
import org.sparkcredibility.output.ResultFiles;
import org.sparkcredibility.run.solve.Problems;
import org.sparkcredibility.run.solve.SolvedTable;

/** Prints a solved problem's tables, and writes them if the job names a folder. */
final class SolveCommand {
  /** Longer tables are curves, which nobody reads on a terminal. */
  private static final int PRINTED_ROWS = 60;

  private SolveCommand() {}

  static void run(Run run) {
    List<SolvedTable> tables = Problems.solve(run.job().all());
    boolean saved = run.job().sets("output.path");
    if (saved) {
      if (run.job().sets("output.format") && !run.csv()) {
        run.warn(List.of("output.format has no effect: solve writes CSV."));
      }
      ResultFiles result = new ResultFiles("solve", run.destination(true));
      for (SolvedTable table : tables) {
        result.addText(table.name() + "/part-00000.csv", csv(table));
      }
      result.publish(null, run.session().hadoop());
    }
    for (SolvedTable table : tables) {
      Grid grid = new Grid(table.columns());
      table.rows().stream().limit(PRINTED_ROWS).forEach(grid::addRow);
      run.say(table.title() + "\n" + grid.text());
      if (table.rows().size() > PRINTED_ROWS) {
        run.say("  ... " + table.rows().size() + " rows in all; output.path gets every one.\n");
      }
      table.notes().forEach(note -> run.say(note + "\n"));
      run.say("\n");
    }
    if (saved) {
      run.sayWhere();
    }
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
