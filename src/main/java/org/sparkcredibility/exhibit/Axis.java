package org.sparkcredibility.exhibit;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.StringUtils;

/** One axis of a chart: its range, and round values to mark on it. */
public record Axis(String label, boolean logarithmic, double low, double high, List<Tick> ticks) {

  public record Tick(double value, String text) {}

  /** About how many characters of names fit side by side below a chart. */
  private static final int CHARACTERS_ACROSS = 105;

  private static final int LONGEST_NAME = 20;

  /**
   * An axis with name i at the value i. It marks as many names as there is room for, and always the
   * last.
   */
  public static Axis named(String label, List<String> all) {
    List<String> names =
        all.stream().map(name -> StringUtils.abbreviate(Grid.shorten(name), LONGEST_NAME)).toList();
    int room = 2 + names.stream().mapToInt(String::length).max().orElse(0);
    int every = 1 + (names.size() * room - 1) / CHARACTERS_ACROSS;
    List<Tick> ticks = new ArrayList<>();
    for (int i = (names.size() - 1) % every; i < names.size(); i += every) {
      ticks.add(new Tick(i, names.get(i)));
    }
    return new Axis(label, false, -0.5, names.size() - 0.5, ticks);
  }

  /** An axis that covers the values, and ends on round ones. */
  public static Axis linear(String label, DoubleStream values) {
    DoubleSummaryStatistics range = values.summaryStatistics();
    double span = range.getMax() - range.getMin();
    double size = Math.max(Math.abs(range.getMax()), Math.abs(range.getMin()));
    double margin = span > 1e-12 * size ? 0 : size == 0 ? 1 : size / 10;
    double rough = (span + 2 * margin) / 7;
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : rough > decade ? 2 : 1);
    long first = (long) Math.floor((range.getMin() - margin) / step + 1e-9);
    long last = (long) Math.ceil((range.getMax() + margin) / step - 1e-9);
    List<Tick> ticks = new ArrayList<>();
    for (long i = first; i <= last; i++) {
      ticks.add(tick(i * step));
    }
    return new Axis(label, false, first * step, last * step, ticks);
  }

  /**
   * A logarithmic axis if the values are positive and span more than a factor of 30, and else a
   * linear one.
   */
  public static Axis wide(String label, double[] values) {
    DoubleSummaryStatistics range = DoubleStream.of(values).summaryStatistics();
    if (range.getMin() <= 0 || range.getMax() < 30 * range.getMin()) {
      return linear(label, DoubleStream.of(values));
    }
    int first = (int) Math.floor(Math.log10(range.getMin()));
    int last = (int) Math.ceil(Math.log10(range.getMax()));
    List<Tick> ticks = new ArrayList<>();
    for (int power = first; power <= last; power += 1 + (last - first) / 7) {
      ticks.add(tick(Math.pow(10, power)));
    }
    return new Axis(label + " (log scale)", true, Math.pow(10, first), Math.pow(10, last), ticks);
  }

  private static Tick tick(double value) {
    double size = Math.abs(value);
    if (size != 0 && (size < 1e-4 || size >= 1e15)) {
      return new Tick(value, rounded(value).toString().replace("E+", "E").toLowerCase(Locale.ROOT));
    }
    String[] units = {"", "k", "M", "bn", "tn"};
    int unit = size < 1e3 ? 0 : (int) (Math.log10(size) + 1e-9) / 3;
    return new Tick(value, rounded(value / Math.pow(1000, unit)).toPlainString() + units[unit]);
  }

  private static BigDecimal rounded(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(13)).stripTrailingZeros();
  }

  /** Where a value lies, from 0 at the low end to 1 at the high end. */
  public double share(double value) {
    return logarithmic
        ? Math.log(value / low) / Math.log(high / low)
        : (value - low) / (high - low);
  }

  public boolean covers(double value) {
    return share(value) >= -1e-9 && share(value) <= 1 + 1e-9;
  }
}
