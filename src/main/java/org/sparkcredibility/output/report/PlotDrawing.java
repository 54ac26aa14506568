package org.sparkcredibility.output.report;

import static java.util.Map.entry;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.Axis;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.exhibit.Plot.Point;
import org.sparkcredibility.exhibit.Plot.Series;

/** Turns a plot into the positions and texts that the template draws as SVG. */
final class PlotDrawing {
  private static final int RIGHT = 24;
  private static final int TOP = 26;
  private static final int BOTTOM = 46;
  private static final int COLOURS = 6;
  private static final double BAR_WIDTH = 0.8;

  private final Plot plot;
  private final int width;
  private final int left;

  /** The series' names, in the order of their colours. */
  private final List<String> names;

  PlotDrawing(Plot plot) {
    this.plot = plot;
    this.width = plot.half() ? 420 : 860;
    this.left =
        34 + 7 * plot.y().ticks().stream().mapToInt(tick -> tick.text().length()).max().orElse(0);
    this.names =
        plot.series().stream()
            .filter(series -> !series.style().isGrey())
            .map(Series::name)
            .distinct()
            .toList();
  }

  Map<String, Object> view() {
    int bottom = plot.height() - BOTTOM;
    return Map.ofEntries(
        entry("title", plot.title()),
        entry("caption", plot.caption()),
        entry("size", plot.half() ? "half" : "full"),
        entry("width", width),
        entry("height", plot.height()),
        entry("left", left),
        entry("right", width - RIGHT),
        entry("top", TOP),
        entry("bottom", bottom),
        entry("centre", (left + width - RIGHT) / 2),
        entry("middle", (TOP + bottom) / 2),
        entry("xLabel", plot.x().label()),
        entry("yLabel", plot.y().label()),
        entry("xTicks", ticks(plot.x(), this::across)),
        entry("yTicks", ticks(plot.y(), this::down)),
        entry("marks", plot.series().stream().flatMap(this::marks).toList()),
        entry("legend", names.stream().filter(name -> !name.isEmpty()).map(this::key).toList()));
  }

  private static List<Map<String, String>> ticks(Axis axis, DoubleFunction<String> place) {
    return axis.ticks().stream()
        .map(tick -> Map.of("at", place.apply(tick.value()), "text", tick.text()))
        .toList();
  }

  private Map<String, String> key(String name) {
    return Map.of("style", colour(name), "text", Grid.shorten(name));
  }

  private String colour(String name) {
    return "series" + names.indexOf(name) % COLOURS;
  }

  private Stream<Map<String, String>> marks(Series series) {
    int count = series.points().size();
    String style =
        switch (series.style()) {
          case LINE -> "line";
          case DASHED, GUIDE, LEVEL -> "line guide";
          case POINTS -> count > 300 ? "dots faint" : count > 30 ? "dots" : "dots large";
          case SMALL_POINTS -> "dots";
          case BARS -> "bars";
          case VOLUME -> "bars volume";
        };
    StringBuilder path = new StringBuilder();
    StringBuilder errorBars = new StringBuilder();
    for (Point point : series.points()) {
      path.append(segment(series.style(), point, path.isEmpty()));
      if (point.lower() < point.upper()) {
        errorBars.append("M" + at(point.x(), point.lower()) + "V" + down(point.upper()));
      }
    }
    String colour = series.style().isGrey() ? "" : " " + colour(series.name());
    return Stream.of(
            Map.of("path", path.toString(), "style", style + colour),
            Map.of("path", errorBars.toString(), "style", "line" + colour))
        .filter(mark -> !"".equals(mark.get("path")));
  }

  private String segment(Plot.Style style, Point point, boolean first) {
    double x = point.x();
    double y = point.y();
    return switch (style) {
      case LINE, DASHED, GUIDE -> (first ? "M" : "L") + at(x, y);
      case POINTS, SMALL_POINTS ->
          plot.x().covers(x) && plot.y().covers(y) ? "M" + at(x, y) + "h.01" : "";
      case BARS -> bar(x, 0, y);
      case VOLUME ->
          bar(x, plot.y().low(), plot.y().low() + y * (plot.y().high() - plot.y().low()) / 3);
      case LEVEL -> "M" + at(plot.x().low(), y) + "L" + at(plot.x().high(), y);
    };
  }

  private String bar(double x, double from, double to) {
    return "M%sV%sH%sV%sZ"
        .formatted(at(x - BAR_WIDTH / 2, from), down(to), across(x + BAR_WIDTH / 2), down(from));
  }

  private String at(double x, double y) {
    return across(x) + " " + down(y);
  }

  private String across(double x) {
    return String.format(Locale.ROOT, "%.1f", left + plot.x().share(x) * (width - left - RIGHT));
  }

  private String down(double y) {
    int bottom = plot.height() - BOTTOM;
    return String.format(Locale.ROOT, "%.1f", bottom - plot.y().share(y) * (bottom - TOP));
  }
}
