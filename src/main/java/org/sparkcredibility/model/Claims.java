package org.sparkcredibility.model;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A contract's single claims, in no particular order, each tied to one of its observations. */
public final class Claims {
  public static final Claims NONE = new Claims(new double[0], new int[0]);

  private final double[] amounts;
  private final int[] observations;
  private final int @Nullable [] terms;

  /** Keeps the arrays; {@code observations[k]} is the index of claim k's observation. */
  public Claims(double[] amounts, int[] observations) {
    this(amounts, observations, null);
  }

  /**
   * Claims that may know their policy terms.
   *
   * @param terms for each claim, the place among its observation's {@link FactorRows} of the first
   *     that holds its date; null without dates or rows
   */
  public Claims(double[] amounts, int[] observations, int @Nullable [] terms) {
    this.amounts = amounts;
    this.observations = observations;
    this.terms = terms;
  }

  int @Nullable [] terms() {
    return terms;
  }

  public int count() {
    return amounts.length;
  }

  public double amount(int claim) {
    return amounts[claim];
  }

  /** The index of the observation that a claim belongs to. */
  public int observation(int claim) {
    return observations[claim];
  }

  /** The sum of the claims of each of so many observations. */
  double[] totals(int periods) {
    double[] totals = new double[periods];
    for (int k = 0; k < amounts.length; k++) {
      totals[observations[k]] += amounts[k];
    }
    return totals;
  }

  Claims map(DoubleUnaryOperator change) {
    double[] changed = new double[amounts.length];
    Arrays.setAll(changed, k -> change.applyAsDouble(amounts[k]));
    return new Claims(changed, observations, terms);
  }

  /** Each claim times its observation's factor. */
  Claims times(double[] factors) {
    if (amounts.length == 0) {
      return this;
    }
    double[] scaled = new double[amounts.length];
    Arrays.setAll(scaled, k -> amounts[k] * factors[observations[k]]);
    return new Claims(scaled, observations, terms);
  }

  /** Moves the claims of observation i to {@code places[i]}, and drops them if that is negative. */
  Claims renumbered(int[] places) {
    if (amounts.length == 0) {
      return this;
    }
    double[] keptAmounts = new double[amounts.length];
    int[] keptObservations = new int[amounts.length];
    int[] keptTerms = terms == null ? null : new int[amounts.length];
    int kept = 0;
    for (int k = 0; k < amounts.length; k++) {
      if (places[observations[k]] >= 0) {
        if (terms != null && keptTerms != null) {
          keptTerms[kept] = terms[k];
        }
        keptAmounts[kept] = amounts[k];
        keptObservations[kept++] = places[observations[k]];
      }
    }
    return new Claims(
        Arrays.copyOf(keptAmounts, kept),
        Arrays.copyOf(keptObservations, kept),
        keptTerms == null ? null : Arrays.copyOf(keptTerms, kept));
  }
}
