package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;
import org.apache.commons.math3.special.Erf;

/** The distributions of a claim's size or count, one for each positive mean. */
sealed interface Family extends Serializable {

  /** The probability of at most y, given the mean. */
  double cumulative(double y, double mean);

  VarianceRelation variance();

  /** Sizes whose logarithm has the standard deviation sigma. */
  record Lognormal(double sigma) implements Family {
    @Override
    public double cumulative(double y, double mean) {
      return y <= 0 ? 0 : Erf.erfc(-(Math.log(y / mean) / sigma + sigma / 2) / Math.sqrt(2)) / 2;
    }

    @Override
    public VarianceRelation variance() {
      return new VarianceRelation(0, 0, Math.expm1(sigma * sigma));
    }
  }

  /** Gamma sizes; exponential ones at shape 1. */
  record Gamma(double shape) implements Family {
    @Override
    public double cumulative(double y, double mean) {
      return y <= 0
          ? 0
          : org.apache.commons.math3.special.Gamma.regularizedGammaP(shape, shape * y / mean);
    }

    @Override
    public VarianceRelation variance() {
      return new VarianceRelation(0, 0, 1 / shape);
    }
  }

  /** Poisson counts. */
  record Poisson() implements Family {
    @Override
    public double cumulative(double y, double mean) {
      return y < 0
          ? 0
          : org.apache.commons.math3.special.Gamma.regularizedGammaQ(Math.floor(y) + 1, mean);
    }

    @Override
    public VarianceRelation variance() {
      return new VarianceRelation(0, 1, 0);
    }
  }
}
