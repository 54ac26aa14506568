package org.sparkcredibility.output.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.lang3.StringUtils;
import org.sparkcredibility.exhibit.Axis;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.exhibit.Plot.Point;
import org.sparkcredibility.exhibit.Plot.Series;
import org.sparkcredibility.exhibit.Plot.Style;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.run.monitor.Breakdown;
import org.sparkcredibility.run.monitor.Comparison;
import org.sparkcredibility.text.Display;

/** What a summary and a report show of actual against expected losses. */
final class ComparisonReport {
  private static final int SHOWN_VALUES = 30;
  private static final int SHOWN_ALARMS = 20;

  private ComparisonReport() {}

  /**
   * The whole of each part, and the values that are not in line, those with the most at stake
   * first.
   */
  static Grid overview(Comparison comparison) {
    List<TableRow> rows = new ArrayList<>();
    List<TableRow> alarms = new ArrayList<>();
    for (Comparison.Group group : comparison.groups()) {
      if (group.by().kind() == Breakdown.Kind.WHOLE
          || group.by().kind() == Breakdown.Kind.UNPRICED) {
        rows.addAll(group.rows());
      } else {
        alarms.addAll(group.alarms());
      }
    }
    alarms.stream()
        .sorted(
            Comparator.comparingDouble(
                row -> -Math.abs(row.required("actual") - row.required("expected"))))
        .limit(SHOWN_ALARMS)
        .forEach(rows::add);
    return grid(
        rows,
        rows.stream().anyMatch(row -> row.get("part") != null)
            ? List.of("part", "by")
            : List.of("by"));
  }

  private static Grid grid(List<TableRow> rows, List<String> first) {
    return Grid.of(
        ListUtils.union(
            first,
            List.of(
                "value",
                "volume",
                "actual",
                "expected",
                "ratio",
                "standard_error",
                "credible_ratio",
                Comparison.VERDICT)),
        rows.stream().map(row -> row.with("value", label(row))).toList());
  }

  private static String label(TableRow row) {
    return StringUtils.defaultIfEmpty((String) row.get("value"), "(blank)");
  }

  /**
   * A section for each breakdown that says more than the whole: the total's chart and figures, and
   * a chart for each part.
   */
  static List<Section> sections(Comparison comparison, String headingEnd) {
    Map<Breakdown, Section> sections = new LinkedHashMap<>();
    for (Comparison.Group group : comparison.groups()) {
      if (!group.repeatsWhole()
          && group.by().kind() != Breakdown.Kind.WHOLE
          && group.by().kind() != Breakdown.Kind.AGAINST) {
        Section section =
            sections.computeIfAbsent(
                group.by(),
                by ->
                    Section.of(
                        "Actual against expected, by " + Grid.shorten(by.name()) + headingEnd));
        List<TableRow> shown = shown(group);
        section.show(plot(group, shown));
        if (group.part().isEmpty()) {
          section.show(grid(shown, List.of()));
        }
      }
    }
    return List.copyOf(sections.values());
  }

  /** The values that are not in line, and then the largest, in their own order. */
  private static List<TableRow> shown(Comparison.Group group) {
    Set<TableRow> alarms = Set.copyOf(group.alarms());
    Set<TableRow> chosen =
        group.rows().stream()
            .sorted(
                Comparator.<TableRow, Boolean>comparing(row -> !alarms.contains(row))
                    .thenComparingDouble(row -> -row.required("expected")))
            .limit(SHOWN_VALUES)
            .collect(Collectors.toSet());
    return group.rows().stream()
        .filter(row -> chosen.contains(row) && row.get("ratio") != null)
        .toList();
  }

  private static Plot plot(Comparison.Group group, List<TableRow> rows) {
    double most = rows.stream().mapToDouble(row -> row.required("volume")).max().orElse(1);
    double whole =
        group.rows().stream().mapToDouble(row -> row.required("actual")).sum()
            / group.rows().stream().mapToDouble(row -> row.required("expected")).sum();
    List<Point> volumes = new ArrayList<>();
    Map<String, List<Point>> byVerdict = new LinkedHashMap<>();
    for (TableRow row : rows) {
      double ratio = row.required("ratio");
      double reach = 2 * Objects.requireNonNullElse(row.number("standard_error"), 0.0);
      // A tiny value's bar would squeeze all the others flat.
      byVerdict
          .computeIfAbsent(String.valueOf(row.get(Comparison.VERDICT)), unused -> new ArrayList<>())
          .add(
              new Point(
                  volumes.size(),
                  ratio,
                  Math.max(ratio - reach, Math.min(ratio, 0)),
                  Math.min(ratio + reach, Math.max(ratio, 3 * whole))));
      volumes.add(Point.at(volumes.size(), row.required("volume") / most));
    }
    List<Series> series =
        new ArrayList<>(
            List.of(
                new Series("", Style.VOLUME, volumes),
                new Series(
                    "",
                    Style.GUIDE,
                    List.of(Point.at(-0.5, whole), Point.at(rows.size() - 0.5, whole)))));
    Stream.of("in-line", "above", "below")
        .forEach(
            verdict ->
                series.add(
                    new Series(verdict, Style.POINTS, byVerdict.getOrDefault(verdict, List.of()))));
    String name = Grid.shorten(group.by().name());
    return new Plot(
        (group.part().isEmpty() ? "All losses" : "Part " + group.part()) + ", by " + name,
        Axis.named(name, rows.stream().map(ComparisonReport::label).toList()),
        "actual / expected",
        series,
        (group.part().isEmpty() ? "" : "Part " + group.part() + ". ")
            + (rows.size() < group.rows().size()
                ? "%d of %s. ".formatted(rows.size(), Display.count(group.rows().size(), "value"))
                : "")
            + "The dashed line is the whole. The others reach two standard errors either way, at most to three times it. The grey bars show the volume.");
  }

  /**
   * Each model's losses over expected, in tenths by how far the two disagree. The flatter line is
   * the better model.
   */
  static Optional<Section> doubleLift(Comparison comparison, String model, String reference) {
    List<TableRow> tenths =
        comparison.total(Breakdown.Kind.AGAINST).stream()
            .filter(row -> row.get("ratio") != null && row.get(Comparison.OTHER_RATIO) != null)
            .toList();
    if (tenths.size() < 2) {
      return Optional.empty();
    }
    List<Series> series =
        new ArrayList<>(
            List.of(
                new Series(
                    "",
                    Style.GUIDE,
                    List.of(Point.at(-0.5, 1), Point.at(tenths.size() - 0.5, 1)))));
    for (List<String> line :
        List.of(List.of(model, "ratio"), List.of(reference, Comparison.OTHER_RATIO))) {
      List<Point> points =
          IntStream.range(0, tenths.size())
              .mapToObj(k -> Point.at(k, tenths.get(k).required(line.get(1))))
              .toList();
      series.add(new Series(Grid.shorten(line.get(0)), Style.LINE, points));
      series.add(new Series(Grid.shorten(line.get(0)), Style.POINTS, points));
    }
    return Optional.of(
        Section.of(
            "The double lift",
            new Plot(
                "The double lift",
                Axis.named(
                    "premium of "
                        + Grid.shorten(model)
                        + " over that of "
                        + Grid.shorten(reference),
                    tenths.stream().map(ComparisonReport::label).toList()),
                "actual / expected",
                series,
                "The held-out rows in tenths of the volume, by how far the two disagree. The line that stays nearer to 1 is the one that was right.")));
  }
}
