package org.sparkcredibility.output.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** An SVG chart, as positions and texts for the template to draw. */
final class Chart {
  private static final int RIGHT = 24;
  private static final int TOP = 26;
  private static final int BOTTOM = 46;

  private final String title;
  private final Axis x;
  private final Axis y;
  private final int width;
  private final int height;
  private final int left;
  private final List<Map<String, Object>> marks = new ArrayList<>();
  private final List<Map<String, Object>> legend = new ArrayList<>();
  private String caption = "";

  private Chart(String title, Axis x, Axis y, int width, int height, int left) {
    this.title = title;
    this.x = x;
    this.y = y;
    this.width = width;
    this.height = height;
    this.left = left;
  }

  /** Half as wide as the page. */
  static Chart half(String title, Axis x, Axis y) {
    return new Chart(title, x, y, 420, 320, labelRoom(y));
  }

  static Chart full(String title, Axis x, Axis y, int height) {
    return new Chart(title, x, y, 860, height, labelRoom(y));
  }

  private static int labelRoom(Axis y) {
    return 34 + 7 * y.ticks().stream().mapToInt(tick -> tick.text().length()).max().orElse(0);
  }

  Chart withCaption(String text) {
    caption = text;
    return this;
  }

  /** Draws the points that lie within the axes, and returns how many do not. */
  int dots(double[] xs, double[] ys, String style) {
    StringBuilder path = new StringBuilder();
    int outside = 0;
    for (int i = 0; i < xs.length; i++) {
      if (x.covers(xs[i]) && y.covers(ys[i])) {
        path.append('M').append(point(xs[i], ys[i])).append("h.01");
      } else {
        outside++;
      }
    }
    marks.add(Map.of("path", path.toString(), "style", "dots " + style));
    return outside;
  }

  void line(double[] xs, double[] ys, String style) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      path.append(i == 0 ? 'M' : 'L').append(point(xs[i], ys[i]));
    }
    marks.add(Map.of("path", path.toString(), "style", "line " + style));
  }

  /** Upright bars from 0, of a width in the unit of the x axis. */
  void bars(double[] xs, double[] ys, double barWidth, String style) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      path.append('M').append(point(xs[i] - barWidth / 2, 0)).append('V').append(down(ys[i]));
      path.append('H').append(across(xs[i] + barWidth / 2)).append('V').append(down(0)).append('Z');
    }
    marks.add(Map.of("path", path.toString(), "style", "bars " + style));
  }

  /** An upright line wherever the lower end is below the upper one. */
  void errorBars(double[] xs, double[] lower, double[] upper, String style) {
    StringBuilder path = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      if (lower[i] < upper[i]) {
        path.append('M').append(point(xs[i], lower[i])).append('V').append(down(upper[i]));
      }
    }
    if (!path.isEmpty()) {
      marks.add(Map.of("path", path.toString(), "style", "line " + style));
    }
  }

  /** Explains a style below the chart. */
  void name(String style, String text) {
    legend.add(Map.of("style", style, "text", text));
  }

  private String point(double xValue, double yValue) {
    return across(xValue) + " " + down(yValue);
  }

  private String across(double value) {
    return String.format(Locale.ROOT, "%.1f", left + x.share(value) * (width - left - RIGHT));
  }

  private String down(double value) {
    return String.format(
        Locale.ROOT, "%.1f", height - BOTTOM - y.share(value) * (height - TOP - BOTTOM));
  }

  Map<String, Object> view() {
    Map<String, Object> view = new LinkedHashMap<>();
    view.put("title", title);
    view.put("caption", caption);
    view.put("size", width > 500 ? "full" : "half");
    view.put("width", width);
    view.put("height", height);
    view.put("left", left);
    view.put("right", width - RIGHT);
    view.put("top", TOP);
    view.put("bottom", height - BOTTOM);
    view.put("centre", (left + width - RIGHT) / 2);
    view.put("middle", (TOP + height - BOTTOM) / 2);
    view.put("xLabel", x.label());
    view.put("yLabel", y.label());
    view.put(
        "xTicks",
        x.ticks().stream().map(t -> Map.of("at", across(t.value()), "text", t.text())).toList());
    view.put(
        "yTicks",
        y.ticks().stream().map(t -> Map.of("at", down(t.value()), "text", t.text())).toList());
    view.put("marks", marks);
    view.put("legend", legend);
    return view;
  }
}
