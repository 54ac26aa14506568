package org.sparkcredibility.model.adjust;

import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Display;

/**
 * The growth of losses along a time axis.
 *
 * @param rates each holds from its time until the next, and the first before its time too
 */
public record Trend(NavigableMap<Double, Double> rates) {
  /** What losses at one time are multiplied by to stand at another, which may be earlier. */
  public double between(double from, double to) {
    double factor = 1;
    for (Map.Entry<Double, Double> rate : rates.entrySet()) {
      double start =
          rates.lowerKey(rate.getKey()) == null ? Double.NEGATIVE_INFINITY : rate.getKey();
      double end =
          Objects.requireNonNullElse(rates.higherKey(rate.getKey()), Double.POSITIVE_INFINITY);
      factor *=
          Math.pow(
              1 + rate.getValue(),
              Math.min(Math.max(to, start), end) - Math.min(Math.max(from, start), end));
    }
    if (!(factor <= 1e6 && factor >= 1e-6)) {
      throw new InvalidJobException(
          "adjust.trend cannot be carried over %s. It is for one period, the portfolio's shortest gap; see input.period-length."
              .formatted(Display.count((long) Math.abs(to - from), "period")));
    }
    return factor;
  }
}
