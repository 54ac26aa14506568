package org.sparkcredibility.model.wrapper.tariff;

import java.util.List;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.RiskProfile;

/** A category whose levels are shrunk toward 1, by a variance that is estimated with them. */
record CredibleFactor(String name, int column, Levels levels) implements LevelTerm {
  CredibleFactor {
    name = RiskProfile.columnName(name);
  }

  static ValuesSeen survey(ListedColumn listed) {
    return new LevelsSeen(listed, CredibleFactor::new, true);
  }

  @Override
  public boolean hasVariance() {
    return true;
  }

  @Override
  public Penalty penalty(SlotTotals totals, VariancePower power) {
    return new LevelPenalty(size(), power.shrinksLogs());
  }

  @Override
  public String kindName() {
    return "credible";
  }

  @Override
  public TableRow tableRow(int slot, TermResult result) {
    return result.credibleRow(slot).with("level", label(slot));
  }

  @Override
  public List<String> warnings(TermResult result) {
    return result.varianceRatio() > 0
        ? List.of()
        : List.of(
            "The levels of %s differ no more than chance and their contracts' own experience explain, so all have the relativity 1."
                .formatted(name));
  }
}
