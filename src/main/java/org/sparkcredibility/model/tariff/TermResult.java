package org.sparkcredibility.model.tariff;

/**
 * One term's part of a finished fit. Slots count from the term's first.
 *
 * @param varianceRatio what {@link RatingTerm#penalise} last returned
 */
record TermResult(TariffSearch.Found found, int offset, SlotTotals totals, double varianceRatio) {
  double log(int slot) {
    return found.logs()[offset + slot];
  }

  /** The standard error of the log; 0 for a slot that was held, or whose term has a variance. */
  double error(int slot) {
    return offset + slot < found.errors().length ? found.errors()[offset + slot] : 0;
  }

  /** The sum of {@code volume mean^(2 - p)} over the slot's rows. */
  double weight(int slot) {
    return found.weights()[offset + slot];
  }

  double dispersion() {
    return found.dispersion();
  }

  VariancePower power() {
    return found.design().power();
  }
}
