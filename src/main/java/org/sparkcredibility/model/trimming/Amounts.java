package org.sparkcredibility.model.trimming;

/** The values of one contract that a cap applies to: its ratios, or its claims. */
interface Amounts {

  /** The contract's total volume. */
  double volume();

  int count();

  double value(int i);

  /** A ratio's volume; 1 for a claim. */
  double weight(int i);

  /** The sum of claims that are not listed, all of which lie below every cap. */
  default double unlistedSum() {
    return 0;
  }

  /** The sum of their squares. */
  default double unlistedSquares() {
    return 0;
  }

  /** The mean per unit of volume after capping, less the origin from which ratios are measured. */
  default double cappedMean(double cap, double origin) {
    double total = unlistedSum();
    for (int i = 0; i < count(); i++) {
      total += weight(i) * (Math.min(value(i), cap) - origin);
    }
    return total / volume();
  }
}
