package org.sparkcredibility.output.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.validation.RowCount;
import org.sparkcredibility.run.fit.Methods;
import org.sparkcredibility.run.fit.ModelSpec;

/** Phrases that summaries and reports share. */
final class Words {

  private Words() {}

  /** A method's or a column's name in running text. */
  static String plain(String name) {
    return Methods.title(name).replace('_', ' ');
  }

  static String model(ModelSpec model) {
    return plain(model.title()) + (model.settings().isEmpty() ? "" : ", with " + settings(model));
  }

  /** Those that the job gave. */
  static String settings(ModelSpec model) {
    return Grid.oneLine(
        model.settings().entrySet().stream()
            .map(setting -> setting.getKey() + " = " + setting.getValue())
            .collect(Collectors.joining("; ")));
  }

  /** A line for each table: what became of its rows. */
  static String rows(Portfolio portfolio) {
    return rows("Rows", portfolio.audit().input())
        + (portfolio.layout().claims() == null ? "" : rows("Claims", portfolio.audit().claims()));
  }

  static String rows(String what, RowCount rows) {
    return String.format(
        Locale.ROOT,
        "%s: %,d read = %,d used + %,d merged + %,d empty + %,d rejected\n",
        what,
        rows.read(),
        rows.used(),
        rows.merged(),
        rows.empty(),
        rows.rejected());
  }

  static Section dataSection(Portfolio portfolio) {
    Grid grid = Grid.of("table", "rows read", "used", "merged", "empty", "rejected");
    add(grid, "experience", portfolio.audit().input());
    if (portfolio.layout().claims() != null) {
      add(grid, "claims", portfolio.audit().claims());
    }
    return Section.of("The data")
        .show(grid)
        .note(
            "A merged row repeats a contract and period, and was added to that observation. An"
                + " empty row has neither volume nor loss.");
  }

  private static void add(Grid grid, String table, RowCount rows) {
    grid.add(table, rows.read(), rows.used(), rows.merged(), rows.empty(), rows.rejected());
  }

  /** "a", "a and b", "a, b and c". */
  static String list(List<String> items) {
    int last = items.size() - 1;
    return last == 0
        ? items.get(0)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}
