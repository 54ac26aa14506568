package org.sparkcredibility.model.wrapper.tariff.term;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A linear equation in the weights of the slots that every fitted row meets, because some factors
 * determine each other. A row that breaks it would get a price that depends on their order.
 *
 * @param factors the names of those factors
 * @param slots rising
 * @param coefficients for each of the slots; with a row's weights they sum to 0
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Dependency(List<String> factors, int[] slots, double[] coefficients)
    implements Serializable {
  /**
   * How far a row may miss the equation. Weights are of the order of 1, and numbers that determine
   * each other may be rounded.
   */
  static final double TOLERANCE = 1e-3;

  boolean holdsFor(RowSlots row) {
    double sum = 0;
    for (int i = 0; i < row.size; i++) {
      int at = Arrays.binarySearch(slots, row.slots[i]);
      sum += at < 0 ? 0 : coefficients[at] * row.weights[i];
    }
    return Math.abs(sum) <= TOLERANCE;
  }
}
