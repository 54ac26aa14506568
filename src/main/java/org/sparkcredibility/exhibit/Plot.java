package org.sparkcredibility.exhibit;

import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A chart, as its data.
 *
 * @param half whether it takes half the width of the page
 */
public record Plot(
    String title, Axis x, Axis y, List<Series> series, String caption, boolean half, int height)
    implements Section.Part {
  private static final int HEIGHT = 320;

  /** A chart as wide as the page, with a vertical axis that covers the series. */
  public Plot(String title, Axis x, String yLabel, List<Series> series, String caption) {
    this(
        title,
        x,
        Axis.linear(yLabel, series.stream().flatMapToDouble(Series::heights)),
        series,
        caption,
        false,
        HEIGHT);
  }

  public static Plot half(String title, Axis x, Axis y, List<Series> series, String caption) {
    return new Plot(title, x, y, series, caption, true, HEIGHT);
  }

  /** Series of one name share a colour and an entry in the legend; an empty name gets no entry. */
  public record Series(String name, Style style, List<Point> points) {
    public DoubleStream heights() {
      return style == Style.VOLUME
          ? DoubleStream.empty()
          : points.stream()
              .flatMapToDouble(
                  p -> DoubleStream.of(p.y, p.lower, p.upper, style == Style.BARS ? 0 : p.y));
    }
  }

  /** How a series is drawn. */
  public enum Style {
    LINE,
    DASHED,
    /** A dashed line in grey. */
    GUIDE,
    /** Dots, which are smaller the more there are. Those beyond the axes are left out. */
    POINTS,
    SMALL_POINTS,
    /** Upright bars from 0, one unit apart. */
    BARS,
    /** A dashed line across the whole chart at each point's y. */
    LEVEL,
    /**
     * Grey bars behind the other series, on a scale of their own: 1 fills a third of the height.
     */
    VOLUME;

    /** Whether the style has neither a colour nor an entry in the legend. */
    public boolean isGrey() {
      return this == GUIDE || this == VOLUME;
    }
  }

  /** A point of a series, with an error bar if {@code lower < upper}. */
  public record Point(double x, double y, double lower, double upper) {
    public static Point at(double x, double y) {
      return new Point(x, y, y, y);
    }
  }
}
