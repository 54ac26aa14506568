package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;
import org.sparkcredibility.numerics.Require;

/**
 * A contract's variance as {@code k0 + k1 mean + k2 mean²} (Marazzi 1976, section 4). Where no
 * relation is known, k0 is the largest within variance thought possible.
 */
record VarianceRelation(double constant, double linear, double quadratic) implements Serializable {

  public VarianceRelation {
    Require.notNegative("k0", constant);
    Require.notNegative("k1", linear);
    Require.notNegative("k2", quadratic);
  }

  Moments moments(double mean, double secondMoment) {
    return new Moments(mean, secondMoment, constant + linear * mean + quadratic * secondMoment);
  }
}
