package org.sparkcredibility.run.monitor;

import java.util.Collection;
import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.sparkcredibility.exhibit.TableRow;

/** Judges each value of a breakdown against all of them together, and a single value against 1. */
final class Verdicts {
  private static final double FALSE_ALARMS = 0.05;
  private static final int FEWEST_LOSSES = 5;

  /** A year without large claims looks both cheap and exact, so it must be so many errors low. */
  private static final double ERRORS_BELOW = 3.5;

  private final CellSums all = new CellSums();
  private final int count;
  private final double squares;
  private final boolean hasErrors;
  private final double quantile;
  private final double between;

  Verdicts(Collection<CellSums> values) {
    List<CellSums> expecting = values.stream().filter(own -> own.expected > 0).toList();
    expecting.forEach(all::merge);
    this.count = expecting.size();
    this.squares = expecting.stream().mapToDouble(CellSums::residualSquares).sum();
    this.hasErrors = all.cells > count && squares > 0;
    this.quantile =
        hasErrors
            ? new TDistribution(null, (double) (all.cells - count))
                .inverseCumulativeProbability(1 - FALSE_ALARMS / 2 / count)
            : Double.NaN;
    this.between = hasErrors && count > 1 ? between(expecting) : 0;
  }

  /**
   * The variance of a value's ratio. Its share of all the squares keeps a value without large
   * claims from looking exact.
   */
  private double variance(CellSums value) {
    return Math.max(value.residualSquares(), value.expected * squares / all.expected)
        / (value.expected * value.expected)
        * all.cells
        / (all.cells - count);
  }

  /** DerSimonian and Laird's estimate of how much the values' true ratios differ. */
  private double between(List<CellSums> values) {
    double weights = 0;
    double squaredWeights = 0;
    double spread = 0;
    for (CellSums value : values) {
      double weight = 1 / variance(value);
      weights += weight;
      squaredWeights += weight * weight;
      spread += weight * Math.pow(value.ratio() - all.ratio(), 2);
    }
    double excess = spread - (count - 1);
    return excess > 0 && weights > squaredWeights / weights
        ? excess / (weights - squaredWeights / weights)
        : 0;
  }

  /** A value's columns of {@code monitor/}. */
  TableRow row(CellSums value) {
    TableRow row =
        TableRow.EMPTY
            .with("volume", value.volume)
            .with("actual", value.actual)
            .with("expected", value.expected)
            .with(Comparison.VERDICT, Comparison.IN_LINE);
    if (!(value.expected > 0)) {
      return row;
    }
    row = row.with("ratio", value.ratio());
    if (!hasErrors) {
      return row;
    }
    double variance = variance(value);
    return row.with("standard_error", Math.sqrt(variance))
        .with(
            "credible_ratio",
            all.ratio() + between / (between + variance) * (value.ratio() - all.ratio()))
        .with(Comparison.VERDICT, verdict(value, Math.sqrt(variance)));
  }

  private String verdict(CellSums value, double error) {
    boolean whole = count == 1;
    boolean enough = value.withLoss >= FEWEST_LOSSES;
    double distance = value.ratio() - (whole ? 1 : all.ratio());
    double reach = quantile * error * (whole ? 1 : Math.sqrt(1 - value.expected / all.expected));
    if (distance > reach && enough) {
      return "above";
    }
    return -distance > reach
            && (!whole
                || (enough && -Math.log(value.ratio()) > ERRORS_BELOW * error / value.ratio()))
        ? "below"
        : Comparison.IN_LINE;
  }
}
