package org.sparkcredibility.report;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.sparkcredibility.method.Figures;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.RowCount;

/** Phrases that summaries and reports share. */
final class Words {
  private static final Map<String, String> PROPER_NAMES =
      Map.of(
          "buhlmann-straub", "Bühlmann-Straub",
          "bichsel-straub", "Bichsel-Straub",
          "bayes", "Bayes",
          "reml", "REML");

  private Words() {}

  /** As {@link Figures#of}, with separators where there are no decimals to confuse them with. */
  static String number(double value) {
    double size = Math.abs(value);
    boolean grouped = size < 1e15 && (size >= 1e5 || (size >= 1e3 && value == Math.rint(value)));
    return grouped ? String.format(Locale.ROOT, "%,.0f", value) : Figures.of(value);
  }

  static String signedPercent(double share) {
    return String.format(Locale.ROOT, "%+.1f%%", 100 * share);
  }

  /** A method's or a column's name in running text. */
  static String plain(String name) {
    return PROPER_NAMES.getOrDefault(name, name.replace('_', ' '));
  }

  /** A line for each table: what became of its rows. */
  static String rows(Portfolio portfolio) {
    return rows("Rows", portfolio.tally().input())
        + (portfolio.layout().claims() == null ? "" : rows("Claims", portfolio.tally().claims()));
  }

  private static String rows(String what, RowCount rows) {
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
    Grid grid = Grid.of("Table", "Rows read", "Used", "Merged", "Empty", "Rejected");
    add(grid, "Experience", portfolio.tally().input());
    if (portfolio.layout().claims() != null) {
      add(grid, "Claims", portfolio.tally().claims());
    }
    return new Section("The data")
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
