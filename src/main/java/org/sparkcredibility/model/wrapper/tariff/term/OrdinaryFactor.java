package org.sparkcredibility.model.wrapper.tariff.term;

import org.sparkcredibility.model.RiskProfile;

/**
 * A category with a free coefficient for each level. Any other level has no price.
 *
 * @param column {@link #PERIOD} for the period, which is such a factor under an index
 */
public record OrdinaryFactor(String name, int column, Levels levels, Groups groups)
    implements LevelTerm {
  static final int PERIOD = -1;

  public OrdinaryFactor {
    name = RiskProfile.columnName(name);
  }

  @Override
  public boolean followsPeriod() {
    return column == PERIOD;
  }

  @Override
  public boolean hasBase() {
    return true;
  }

  @Override
  public String kindName() {
    return "ordinary";
  }
}
