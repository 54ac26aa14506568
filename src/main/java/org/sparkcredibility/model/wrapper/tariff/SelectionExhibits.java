package org.sparkcredibility.model.wrapper.tariff;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.numerics.Top;
import org.sparkcredibility.text.Display;

/**
 * What the summary and the report show of a tariff's selections: each beside its indication, and
 * what they cost.
 */
final class SelectionExhibits {
  private static final int SHOWN_SELECTIONS = 40;
  private static final int SHOWN_OTHERS = 5;

  private SelectionExhibits() {}

  /** Takes a segment's rows of {@code relativities/}, and its parameters. */
  static List<Exhibit> of(List<TableRow> rows, TableRow parameters) {
    Top<Integer> selected = new Top<>(SHOWN_SELECTIONS);
    Top<Integer> others = new Top<>(SHOWN_OTHERS);
    for (int i = 0; i < rows.size(); i++) {
      TableRow row = rows.get(i);
      double moved = Math.abs(Objects.requireNonNullElse(row.number("premium_moved"), 0.0));
      double premium =
          row.required("volume") * Objects.requireNonNullElse(row.number("fitted"), 0.0);
      if (row.get("selection") != null) {
        selected.offer(moved, i);
      } else if (moved > 1e-6 * premium) {
        others.offer(moved, i);
      }
    }
    Grid grid = Grid.of("factor", "level", "selection", "indicated", "selected", "premium moved");
    Stream.concat(selected.values().stream().sorted(), others.values().stream())
        .map(rows::get)
        .forEach(
            row ->
                grid.add(
                    row.get("factor"),
                    level(row),
                    row.get("selection"),
                    row.get("indicated"),
                    row.get("relativity"),
                    row.get("premium_moved")));
    String cost = cost(parameters);
    return List.of(
        new Exhibit.Overview(
            "Selections, and the other levels that gain or lose most premium", grid, cost),
        Section.of("Indicated and selected")
            .say(cost)
            .show(grid)
            .note(
                "Indicated is the relativity of the free fit. Premium moved is what a level's fitted rows pay more under the selected tariff than under the indicated one, at the same total and without experience rating. Below the selections stand the other levels that move most; relativities/ has them all."));
  }

  private static String level(TableRow row) {
    return Stream.of("level", "second_level")
        .filter(column -> row.get(column) != null)
        .map(column -> TariffExhibits.text(row, column))
        .collect(Collectors.joining(" with "));
  }

  private static String cost(TableRow parameters) {
    Double added = parameters.number(FittedTariff.DEVIANCE_ADDED);
    Double before = parameters.number(FittedTariff.EXPLAINED_INDICATED);
    Double after = parameters.number(FittedTariff.EXPLAINED);
    return added == null || before == null || after == null
        ? "The cost in deviance is not known, since some rows have none, as recoveries do."
        : "Selecting changes the deviance by %s%s: the tariff explains %s of it, and the indicated one %s."
            .formatted(
                added > 0 ? "+" : "",
                Display.amount(added),
                Display.percent(after),
                Display.percent(before));
  }
}
