package org.sparkcredibility.output.report;

import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sparkcredibility.exhibit.Axis;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.numerics.PercentChanges;

/** The chart of how changes are spread. */
final class ChangeChart {

  private ChangeChart() {}

  /**
   * The chart, if any change occurred. {@code counted} is a plural such as "rows", and {@code
   * which} says which of them have a change.
   */
  static Optional<Plot> of(PercentChanges changes, String title, String counted, String which) {
    int[] occurring =
        IntStream.rangeClosed(-100, PercentChanges.LARGEST)
            .filter(percent -> changes.count(percent) > 0)
            .toArray();
    if (occurring.length == 0) {
      return Optional.empty();
    }
    // A bar for each percent, since wider ones would draw the rows at a limit beyond it.
    List<Plot.Point> points =
        IntStream.of(occurring)
            .mapToObj(percent -> Plot.Point.at(percent, (double) changes.count(percent)))
            .toList();
    String beyond =
        changes.count(PercentChanges.LARGEST) > 0 ? " The last bar includes all larger rises." : "";
    return Optional.of(
        new Plot(
            title,
            Axis.linear(
                "change in %",
                DoubleStream.of(occurring[0] - 1, occurring[occurring.length - 1] + 1)),
            counted,
            List.of(new Plot.Series("", Plot.Style.BARS, points)),
            "The %s %s, by their change to the nearest 1%%.%s".formatted(counted, which, beyond)));
  }
}
