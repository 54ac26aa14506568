package org.sparkcredibility.model.wrapper.tariff.term;

import java.util.List;
import org.sparkcredibility.model.RiskProfile;

/**
 * A category with a free coefficient for each level.
 *
 * @param column {@link #PERIOD} for the period, which is such a factor under an index
 */
record OrdinaryFactor(String name, int column, Levels levels) implements LevelTerm {
  OrdinaryFactor {
    name = RiskProfile.columnName(name);
  }

  static final int PERIOD = -1;

  @Override
  public boolean followsPeriod() {
    return column == PERIOD;
  }

  /** The largest level that has losses: relative to one without, no rate is finite. */
  @Override
  public int baseSlot(SlotTotals totals) {
    return totals.largest(level -> totals.losses()[level] > 0);
  }

  @Override
  public String kindName() {
    return "ordinary";
  }

  @Override
  public List<String> warnings(SlotTotals totals, double variance) {
    List<Integer> lossless = totals.withoutLosses();
    return lossless.isEmpty() || followsPeriod()
        ? List.of()
        : List.of(
            "Factor %s has no losses at %s. Half an average loss was assumed, so that the rate is not 0; thin levels are better listed in model.tariff.credible."
                .formatted(name, slotNames(lossless)));
  }
}
