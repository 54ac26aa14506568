package org.sparkcredibility.output.report;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.sparkcredibility.run.fit.Highlights.Line;
import org.sparkcredibility.text.Display;

/** The charts of a fit. */
final class PremiumCharts {
  private PremiumCharts() {}

  static Chart credibility(List<Line> sample, List<String> remarks) {
    double[] volumes = values(sample, Line::volume);
    double[] factors =
        values(sample, line -> Objects.requireNonNullElse(line.price().credibility(), 0.0));
    Chart chart =
        Chart.half(
            "Credibility against volume",
            Axis.wide("Volume", volumes),
            Axis.linear(
                "Credibility", DoubleStream.concat(DoubleStream.of(0, 1), Arrays.stream(factors))));
    chart.dots(volumes, factors, dotStyle(sample));
    return chart.withCaption(
        remarks.isEmpty()
            ? "The weight that a contract's own experience gets."
            : String.join(" ", remarks));
  }

  static Chart premiums(List<Line> sample) {
    double[] means = values(sample, Line::mean);
    double[] premiums = values(sample, Line::premium);
    Axis x = Axis.linear("Own mean", bulk(means));
    Axis y = Axis.linear("Premium", bulk(premiums));
    Chart chart = Chart.half("Premium against own mean", x, y);
    double[] diagonal = {Math.max(x.low(), y.low()), Math.min(x.high(), y.high())};
    if (diagonal[0] < diagonal[1]) {
      chart.line(diagonal, diagonal, "guide");
    }
    int outside = chart.dots(means, premiums, dotStyle(sample));
    return chart.withCaption(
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

  private static String dotStyle(List<Line> sample) {
    return sample.size() > 300 ? "faint series0" : sample.size() > 30 ? "series0" : "large series0";
  }

  private static double[] values(List<Line> lines, ToDoubleFunction<Line> value) {
    return lines.stream().mapToDouble(value).toArray();
  }
}
