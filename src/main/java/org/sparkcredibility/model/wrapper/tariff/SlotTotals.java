package org.sparkcredibility.model.wrapper.tariff;

import java.util.List;
import java.util.stream.IntStream;

/** The experience in each slot of one term. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record SlotTotals(double[] volumes, double[] losses) {
  List<Integer> withoutLosses() {
    return IntStream.range(0, losses.length).filter(slot -> losses[slot] <= 0).boxed().toList();
  }

  static SlotTotals none(int size) {
    return new SlotTotals(new double[size], new double[size]);
  }
}
