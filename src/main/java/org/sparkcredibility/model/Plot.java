package org.sparkcredibility.model;

import java.util.List;

/** A chart, as its data. The report chooses the ranges, the ticks and the colours. */
public record Plot(String title, Across x, String yLabel, List<Series> series, String caption)
    implements Exhibit.Part {
  /**
   * The horizontal axis.
   *
   * @param names if not empty, a point's x is the index of its name
   */
  public record Across(String label, List<String> names) {
    /** Numbers, on a log scale if they span a wide range. */
    public static Across numbers(String label) {
      return new Across(label, List.of());
    }
  }

  /** Series of one name share a colour and an entry in the legend; an empty name gets no entry. */
  public record Series(String name, Style style, List<Point> points) {}

  /** How a series is drawn. */
  public enum Style {
    LINE,
    DASHED,
    POINTS,
    /** Upright bars from 0. */
    BARS,
    /** A dashed line across the whole chart at each point's y. */
    LEVEL
  }

  /** It gets an error bar if {@code lower < upper}. */
  public record Point(double x, double y, double lower, double upper) {
    public static Point at(double x, double y) {
      return new Point(x, y, y, y);
    }
  }
}
