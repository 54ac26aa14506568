package org.sparkcredibility.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sparkcredibility.exhibit.Axis;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.numerics.PercentChanges;

/** The chart of how changes are spread. */
final class ChangeChart {
  private static final int MOST_BARS = 40;

  private ChangeChart() {}

  /** Takes the title, what is counted in the plural, and which of those have a change. */
  static Optional<Plot> of(PercentChanges changes, String title, String counted, String which) {
    int[] occurring =
        IntStream.rangeClosed(-100, PercentChanges.LARGEST)
            .filter(percent -> changes.count(percent) > 0)
            .toArray();
    if (occurring.length == 0) {
      return Optional.empty();
    }
    int span = occurring[occurring.length - 1] - occurring[0];
    int width =
        IntStream.of(1, 5)
            .filter(candidate -> span <= MOST_BARS * candidate)
            .findFirst()
            .orElse(10);
    TreeMap<Integer, Long> bars = new TreeMap<>();
    IntStream.of(occurring)
        .forEach(
            percent ->
                bars.merge(
                    Math.floorDiv(percent + width / 2, width), changes.count(percent), Long::sum));
    List<String> names = new ArrayList<>();
    List<Plot.Point> points = new ArrayList<>();
    for (int bar = bars.firstKey(); bar <= bars.lastKey(); bar++) {
      points.add(Plot.Point.at(names.size(), (double) bars.getOrDefault(bar, 0L)));
      names.add((bar > 0 ? "+" : "") + bar * width + "%");
    }
    String beyond =
        changes.count(PercentChanges.LARGEST) > 0 ? " The last bar includes all larger rises." : "";
    return Optional.of(
        new Plot(
            title,
            Axis.named("change", names),
            counted,
            List.of(new Plot.Series("", Plot.Style.BARS, points)),
            "The %s %s, by their change to the nearest %d%%.%s"
                .formatted(counted, which, width, beyond)));
  }
}
