package org.sparkcredibility.model.method.regression;

import java.io.Serializable;

/**
 * The sums over contracts of W, W e and W e e', where e is the distance of a contract's own line
 * from the collective one and W the inverse of its covariance.
 */
record Equations(Matrix precision, Line distances, Matrix squares) implements Serializable {
  public static final Equations NONE = new Equations(Matrix.ZERO, Line.ZERO, Matrix.ZERO);

  public Equations plus(Equations other) {
    return new Equations(
        precision.plus(other.precision),
        distances.plus(other.distances),
        squares.plus(other.squares));
  }
}
