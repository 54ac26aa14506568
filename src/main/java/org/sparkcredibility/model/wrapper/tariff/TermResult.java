package org.sparkcredibility.model.wrapper.tariff;

import java.util.Map;
import org.sparkcredibility.exhibit.TableRow;

/**
 * One term's part of a finished fit. Slots count from the term's first.
 *
 * @param varianceRatio the term's variance over the dispersion; NaN if it has none
 */
record TermResult(TariffSearch.Found found, int offset, SlotTotals totals, double varianceRatio) {
  double log(int slot) {
    return found.logs()[offset + slot];
  }

  /** The standard error of the log; 0 for a slot that was held, or is not among the dense ones. */
  double error(int slot) {
    return offset + slot < found.errors().length && varianceRatio != 0
        ? found.errors()[offset + slot]
        : 0;
  }

  /** A slot's relativity and its standard error. */
  TableRow row(int slot) {
    double relativity = Math.exp(log(slot));
    return TableRow.EMPTY
        .with("relativity", relativity)
        .with("standard_error", error(slot) > 0 ? relativity * error(slot) : null);
  }

  /**
   * The same for a level that is shrunk toward 1, with its credibility. Other terms count as known.
   */
  TableRow credibleRow(int slot) {
    double relativity = Math.exp(log(slot));
    double complement =
        1 / (1 + varianceRatio * weight(slot) / (relativity * power().lossWeight(relativity)));
    return new TableRow(
        Map.of(
            "relativity",
            relativity,
            "credibility",
            1 - complement,
            "standard_error",
            Math.sqrt(varianceRatio * dispersion() * complement)));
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
