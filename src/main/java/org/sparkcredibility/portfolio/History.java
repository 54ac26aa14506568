package org.sparkcredibility.portfolio;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One contract's observations, in no particular order. Every volume is positive and every number
 * finite. A contract without experience has no observations. The arrays are kept, not copied.
 */
public final class History {
  private final Contract contract;
  private final Period[] periods;
  private final double[] volumes;
  private final double[] ratios;
  private final Claims claims;
  private final double @Nullable [] squaredClaims;
  private final double volume;
  private final double mean;

  /**
   * Takes one entry for each observation.
   *
   * @param squaredClaims each observation's sum of squared claims, when only the large claims are
   *     listed singly
   */
  public History(
      Contract contract,
      Period[] periods,
      double[] volumes,
      double[] ratios,
      Claims claims,
      double @Nullable [] squaredClaims) {
    this.contract = contract;
    this.periods = periods;
    this.volumes = volumes;
    this.ratios = ratios;
    this.claims = claims;
    this.squaredClaims = squaredClaims;
    // Summing distances from the first ratio keeps the digits of ratios that lie far from 0.
    double total = 0;
    double excess = 0;
    for (int i = 0; i < volumes.length; i++) {
      total += volumes[i];
      excess += volumes[i] * (ratios[i] - ratios[0]);
    }
    this.volume = total;
    this.mean = volumes.length == 0 ? 0 : ratios[0] + excess / total;
  }

  public Contract contract() {
    return contract;
  }

  /** The number of observations. */
  public int periods() {
    return volumes.length;
  }

  public Period period(int i) {
    return periods[i];
  }

  public double ratio(int i) {
    return ratios[i];
  }

  public double volume(int i) {
    return volumes[i];
  }

  /** The total volume; 0 without experience. */
  public double volume() {
    return volume;
  }

  /** The volume-weighted mean ratio; 0 without experience. */
  public double mean() {
    return mean;
  }

  /** The sum of {@code volume (ratio - mean)^2} over the observations. */
  public double sumOfSquares() {
    double sum = 0;
    for (int i = 0; i < volumes.length; i++) {
      sum += volumes[i] * (ratios[i] - mean) * (ratios[i] - mean);
    }
    return sum;
  }

  /** The claims that are listed singly. */
  public Claims claims() {
    return claims;
  }

  /** The sum of the claims that are not listed singly; 0 when all are. */
  public double unlistedLoss() {
    if (squaredClaims == null) {
      return 0;
    }
    double rest = volume * mean;
    for (int k = 0; k < claims.count(); k++) {
      rest -= claims.amount(k);
    }
    return rest;
  }

  /** The sum of the squares of the claims that are not listed singly; 0 when all are. */
  public double unlistedSquares() {
    if (squaredClaims == null) {
      return 0;
    }
    double rest = squaredClaims();
    for (int k = 0; k < claims.count(); k++) {
      rest -= claims.amount(k) * claims.amount(k);
    }
    return Math.max(rest, 0);
  }

  /** The stated sum of the squares of all claims; 0 if none was stated. */
  double squaredClaims() {
    return squaredClaims == null ? 0 : Arrays.stream(squaredClaims).sum();
  }

  /** The same observations with a function applied to each ratio. */
  public History mapRatios(DoubleUnaryOperator function) {
    double[] mapped = new double[ratios.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = function.applyAsDouble(ratios[i]);
    }
    return new History(contract, periods, volumes, mapped, claims, squaredClaims);
  }

  /** The history as the claims tell it, whatever a loss column said. */
  public History byClaims() {
    if (squaredClaims != null) {
      return this;
    }
    double[] fromClaims = claims.totals(volumes.length);
    for (int i = 0; i < fromClaims.length; i++) {
      fromClaims[i] /= volumes[i];
    }
    return new History(contract, periods, volumes, fromClaims, claims, null);
  }

  /** Only the observations, and their claims, of some periods. */
  public History within(Predicate<Period> wanted) {
    int[] places = new int[periods.length];
    int kept = 0;
    for (int i = 0; i < periods.length; i++) {
      places[i] = wanted.test(periods[i]) ? kept++ : -1;
    }
    Period[] keptPeriods = new Period[kept];
    for (int i = 0; i < periods.length; i++) {
      if (places[i] >= 0) {
        keptPeriods[places[i]] = periods[i];
      }
    }
    return new History(
        contract,
        keptPeriods,
        moved(volumes, places, kept),
        moved(ratios, places, kept),
        claims.renumbered(places),
        squaredClaims == null ? null : moved(squaredClaims, places, kept));
  }

  private static double[] moved(double[] values, int[] places, int count) {
    double[] moved = new double[count];
    for (int i = 0; i < values.length; i++) {
      if (places[i] >= 0) {
        moved[places[i]] = values[i];
      }
    }
    return moved;
  }
}
