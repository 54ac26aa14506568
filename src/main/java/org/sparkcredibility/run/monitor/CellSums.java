package org.sparkcredibility.run.monitor;

import java.io.Serializable;

/**
 * Sums over the cells of one value. A cell is all the rows that one contract has with that value.
 */
final class CellSums implements Serializable {
  double volume;
  double actual;
  double expected;

  /** The cells with an expected loss, and those with an actual one. */
  long cells;

  long withLoss;

  /** What the rows that have a second rate bring in at it, and their losses. */
  double atOtherRate;

  double actualAtOtherRate;

  private double actualSquares;
  private double products;
  private double expectedSquares;

  void addCell(double ownActual, double ownExpected) {
    actual += ownActual;
    expected += ownExpected;
    cells += ownExpected > 0 ? 1 : 0;
    withLoss += ownActual > 0 ? 1 : 0;
    actualSquares += ownActual * ownActual;
    products += ownActual * ownExpected;
    expectedSquares += ownExpected * ownExpected;
  }

  void merge(CellSums other) {
    volume += other.volume;
    actual += other.actual;
    expected += other.expected;
    cells += other.cells;
    withLoss += other.withLoss;
    atOtherRate += other.atOtherRate;
    actualAtOtherRate += other.actualAtOtherRate;
    actualSquares += other.actualSquares;
    products += other.products;
    expectedSquares += other.expectedSquares;
  }

  double ratio() {
    return actual / expected;
  }

  /** The sum of the squares of {@code actual - ratio × expected}; 0 if that is only rounding. */
  double residualSquares() {
    double squares = actualSquares - ratio() * (2 * products - ratio() * expectedSquares);
    return squares > 1e-13 * actualSquares ? squares : 0;
  }
}
