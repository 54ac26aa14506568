package org.sparkcredibility.output.report;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.sparkcredibility.exhibit.Axis;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.exhibit.Plot.Point;
import org.sparkcredibility.exhibit.Plot.Series;
import org.sparkcredibility.exhibit.Plot.Style;
import org.sparkcredibility.run.fit.Highlights.Line;
import org.sparkcredibility.text.Display;

/** The charts of a fit. */
final class PremiumCharts {
  private PremiumCharts() {}

  static Plot credibility(List<Line> sample, List<String> remarks) {
    List<Point> points =
        sample.stream()
            .map(
                line ->
                    Point.at(
                        line.volume(), Objects.requireNonNullElse(line.price().credibility(), 0.0)))
            .toList();
    Series dots = new Series("", Style.POINTS, points);
    return Plot.half(
        "Credibility against volume",
        Axis.wide("Volume", values(sample, Line::volume)),
        Axis.linear("Credibility", DoubleStream.concat(DoubleStream.of(0, 1), dots.heights())),
        List.of(dots),
        remarks.isEmpty()
            ? "The weight that a contract's own experience gets."
            : String.join(" ", remarks));
  }

  static Plot premiums(List<Line> sample) {
    Axis x = Axis.linear("Own mean", bulk(values(sample, Line::mean)));
    Axis y = Axis.linear("Premium", bulk(values(sample, Line::premium)));
    double low = Math.max(x.low(), y.low());
    double high = Math.min(x.high(), y.high());
    List<Point> diagonal =
        low < high ? List.of(Point.at(low, low), Point.at(high, high)) : List.of();
    List<Point> dots = sample.stream().map(line -> Point.at(line.mean(), line.premium())).toList();
    long outside = dots.stream().filter(dot -> !x.covers(dot.x()) || !y.covers(dot.y())).count();
    return Plot.half(
        "Premium against own mean",
        x,
        y,
        List.of(new Series("", Style.GUIDE, diagonal), new Series("", Style.POINTS, dots)),
        "On the dashed line a contract would pay its own mean."
            + (outside == 0
                ? ""
                : " Beyond the axes: " + Display.count(outside, "contract") + "."));
  }

  /** The range of the values, less the top 2% where those would squeeze the rest into a corner. */
  private static DoubleStream bulk(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    double high = sorted[(int) Math.ceil(0.98 * (sorted.length - 1))];
    double top = sorted[sorted.length - 1];
    boolean outliers = high > sorted[0] && top - sorted[0] > 3 * (high - sorted[0]);
    return DoubleStream.of(sorted[0], outliers ? high : top);
  }

  private static double[] values(List<Line> lines, ToDoubleFunction<Line> value) {
    return lines.stream().mapToDouble(value).toArray();
  }
}
