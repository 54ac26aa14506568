package org.sparkcredibility.output.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.sparkcredibility.model.Plot;
import org.sparkcredibility.model.Plot.Point;
import org.sparkcredibility.model.Plot.Series;
import org.sparkcredibility.model.Plot.Style;

/** Turns a method's plot into a chart. */
final class Plots {
  private static final int COLOURS = 3;

  /** About how many characters of names fit side by side below a chart. */
  private static final int CHARACTERS_ACROSS = 105;

  private static final int LONGEST_NAME = 20;

  private Plots() {}

  /** Empty if there is nothing to draw. */
  static Optional<Chart> draw(Plot plot) {
    double[] xs =
        plot.series().stream()
            .filter(series -> series.style() != Style.LEVEL)
            .flatMapToDouble(series -> DoubleStream.of(values(series, Point::x)))
            .toArray();
    if (xs.length == 0) {
      return Optional.empty();
    }
    Axis x = plot.x().names().isEmpty() ? Axis.wide(plot.x().label(), xs) : named(plot.x());
    Axis y = Axis.linear(plot.yLabel(), plot.series().stream().flatMapToDouble(Plots::heights));
    Chart chart = Chart.full(plot.title(), x, y, 320);
    List<String> names = plot.series().stream().map(Series::name).distinct().toList();
    List<Series> bars = plot.series().stream().filter(one -> one.style() == Style.BARS).toList();
    for (Series series : plot.series()) {
      String colour = "series" + names.indexOf(series.name()) % COLOURS;
      double[] across = values(series, Point::x);
      double[] up = values(series, Point::y);
      switch (series.style()) {
        case LINE -> chart.line(across, up, colour);
        case DASHED -> chart.line(across, up, "guide " + colour);
        case POINTS -> chart.dots(across, up, across.length > 60 ? colour : "large " + colour);
        case BARS -> {
          double width = 0.8 * spacing(plot, xs) / bars.size();
          double shift = width * (bars.indexOf(series) - (bars.size() - 1) / 2.0);
          Arrays.setAll(across, i -> across[i] + shift);
          chart.bars(across, up, width, colour);
        }
        case LEVEL -> {
          for (double level : up) {
            chart.line(
                new double[] {x.low(), x.high()}, new double[] {level, level}, "guide " + colour);
          }
        }
      }
      chart.errorBars(across, values(series, Point::lower), values(series, Point::upper), colour);
    }
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).isEmpty()) {
        chart.name("series" + i % COLOURS, Grid.shorten(names.get(i)));
      }
    }
    return Optional.of(chart.withCaption(plot.caption()));
  }

  /** Marks as many of the names as there is room for, and always the last. */
  private static Axis named(Plot.Across across) {
    List<String> names =
        across.names().stream()
            .map(name -> StringUtils.abbreviate(Grid.shorten(name), LONGEST_NAME))
            .toList();
    int room = 2 + names.stream().mapToInt(String::length).max().orElse(0);
    int every = 1 + (names.size() * room - 1) / CHARACTERS_ACROSS;
    List<Axis.Tick> ticks = new ArrayList<>();
    for (int i = (names.size() - 1) % every; i < names.size(); i += every) {
      ticks.add(new Axis.Tick(i, names.get(i)));
    }
    return new Axis(across.label(), false, -0.5, names.size() - 0.5, ticks);
  }

  private static double spacing(Plot plot, double[] xs) {
    double[] sorted = DoubleStream.of(xs).distinct().sorted().toArray();
    return plot.x().names().isEmpty()
        ? IntStream.range(1, sorted.length)
            .mapToDouble(i -> sorted[i] - sorted[i - 1])
            .min()
            .orElse(1)
        : 1;
  }

  private static DoubleStream heights(Series series) {
    return series.points().stream()
        .flatMapToDouble(
            point ->
                DoubleStream.of(
                    point.y(),
                    point.lower(),
                    point.upper(),
                    series.style() == Style.BARS ? 0 : point.y()));
  }

  private static double[] values(Series series, ToDoubleFunction<Point> value) {
    return series.points().stream().mapToDouble(value).toArray();
  }
}
