package org.sparkcredibility.model.tariff;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.sparkcredibility.model.Axis;
import org.sparkcredibility.model.Exhibit;
import org.sparkcredibility.model.Grid;
import org.sparkcredibility.model.Plot;
import org.sparkcredibility.model.Section;
import org.sparkcredibility.model.TableRow;
import org.sparkcredibility.text.Display;

/** What the report shows of a tariff: for each factor, its relativities, uncertainty and volume. */
final class TariffExhibits {
  private static final int SHOWN_LEVELS = 20;
  private static final List<String> COLUMNS =
      List.of("level", "volume", "relativity", "standard_error");

  private TariffExhibits() {}

  static List<Exhibit> of(List<TableRow> relativities) {
    Map<String, PriorityQueue<Map.Entry<Integer, TableRow>>> largest = new LinkedHashMap<>();
    Map<String, Integer> counts = new HashMap<>();
    List<TableRow> numeric = new ArrayList<>();
    for (TableRow row : relativities) {
      String factor = String.valueOf(row.get("factor"));
      if ("numeric".equals(row.get("kind"))) {
        numeric.add(row);
        continue;
      }
      var kept =
          largest.computeIfAbsent(
              factor,
              name ->
                  new PriorityQueue<>(
                      Comparator.comparingDouble(entry -> entry.getValue().required("volume"))));
      kept.add(Map.entry(counts.merge(factor, 1, Integer::sum), row));
      if (kept.size() > SHOWN_LEVELS) {
        kept.remove();
      }
    }
    List<Exhibit> exhibits = new ArrayList<>();
    largest.forEach(
        (factor, kept) ->
            exhibits.add(
                category(
                    factor,
                    kept.stream()
                        .sorted(Map.Entry.comparingByKey())
                        .map(Map.Entry::getValue)
                        .toList(),
                    counts.getOrDefault(factor, 0))));
    if (!numeric.isEmpty()) {
      exhibits.add(
          Section.of(
              "Numeric factors",
              Grid.of(List.of("factor", "relativity", "standard_error"), numeric),
              new Section.Note(
                  "Each further unit of the factor multiplies the rate by its relativity.")));
    }
    return exhibits;
  }

  private static Exhibit category(String factor, List<TableRow> rows, int levels) {
    boolean credible = rows.get(0).get("credibility") != null;
    List<String> names = new ArrayList<>();
    List<Plot.Point> points = new ArrayList<>();
    for (TableRow row : rows) {
      double relativity = row.required("relativity");
      double margin = 2 * Objects.requireNonNullElse(row.number("standard_error"), 0.0);
      points.add(
          new Plot.Point(
              names.size(), relativity, Math.max(relativity - margin, 0), relativity + margin));
      names.add("".equals(row.get("level")) ? "(blank)" : String.valueOf(row.get("level")));
    }
    String caption =
        (levels > rows.size()
                ? "The %d largest of %s. ".formatted(rows.size(), Display.count(levels, "level"))
                : "")
            + "The bars reach two standard errors either way. "
            + (credible
                ? "A level with little credibility stays near 1."
                : "The largest level is the base, at 1.");
    List<Plot.Series> series =
        List.of(
            new Plot.Series("", Plot.Style.LEVEL, List.of(Plot.Point.at(0, 1))),
            new Plot.Series("", Plot.Style.POINTS, points));
    return Section.of(
        "Rating factor " + factor,
        new Plot(
            "Relativities of " + factor, Axis.named(factor, names), "relativity", series, caption),
        Grid.of(
            credible ? Stream.concat(COLUMNS.stream(), Stream.of("credibility")).toList() : COLUMNS,
            rows));
  }
}
