package org.sparkcredibility.model.wrapper.tariff.term;

import java.util.List;
import org.sparkcredibility.model.RiskProfile;

/** A category whose levels are shrunk toward 1, by a variance that is estimated with them. */
record CredibleFactor(String name, int column, Levels levels) implements LevelTerm {
  CredibleFactor {
    name = RiskProfile.columnName(name);
  }

  @Override
  public boolean hasVariance() {
    return true;
  }

  @Override
  public String kindName() {
    return "credible";
  }

  @Override
  public List<String> warnings(SlotTotals totals, double variance) {
    return variance > 0
        ? List.of()
        : List.of(
            "The levels of %s differ no more than chance and their contracts' own experience explain, so all have the relativity 1."
                .formatted(name));
  }
}
