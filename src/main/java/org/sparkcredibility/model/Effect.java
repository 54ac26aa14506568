package org.sparkcredibility.model;

import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.Timeline;

/**
 * Takes a known effect out of a history before a method sees it, and puts it back into the price.
 * It is a record that can be stored, under the same rules as a {@link PremiumFormula}.
 */
public interface Effect extends View {
  /** The history without the effect. It has the same observations, with other volumes or ratios. */
  @Override
  History apply(History history);

  /**
   * Puts the effect back into a price.
   *
   * @param price the price of the history without the effect
   * @param history as it was before {@link #apply}
   * @param period the one to price; null for the one after those of the fit
   */
  Price restore(Price price, History history, @Nullable Period period);

  /** The effect for scoring a portfolio with these periods; see {@link PremiumFormula#scoring}. */
  default Effect scoring(Timeline scored) {
    return this;
  }

  /** Writes the working of {@link #apply}. */
  void explainApply(History history, Worksheet sheet);

  /** Writes the step from the adjusted history's premium to the contract's. */
  void explainRestore(double premium, History history, Worksheet sheet);
}
