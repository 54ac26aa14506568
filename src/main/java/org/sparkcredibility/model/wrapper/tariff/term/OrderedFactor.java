package org.sparkcredibility.model.wrapper.tariff.term;

import org.sparkcredibility.model.RiskProfile;

/**
 * Bands of a category: each level is drawn toward its neighbours. Any other level has no price.
 *
 * @param ordered how many of the first levels are in the order; the others are values apart
 */
public record OrderedFactor(
    String name, int column, Levels levels, Groups groups, int ordered, int direction)
    implements LevelTerm {
  public OrderedFactor {
    name = RiskProfile.columnName(name);
  }

  @Override
  public int shrunk() {
    return ordered > 1 ? ordered : 0;
  }

  @Override
  public boolean hasBase() {
    return true;
  }

  @Override
  public String kindName() {
    return "ordered";
  }

  @Override
  public String kindName(int slot) {
    return slot < ordered ? kindName() : Apart.KIND;
  }
}
