package org.sparkcredibility.model.wrapper.tariff.term;

import org.sparkcredibility.model.RiskProfile;

/**
 * A category whose levels are shrunk toward 1, by a variance that is estimated with them. Any other
 * level has the relativity 1.
 */
public record CredibleFactor(String name, int column, Levels levels, Groups groups)
    implements LevelTerm {
  public CredibleFactor {
    name = RiskProfile.columnName(name);
  }

  @Override
  public int shrunk() {
    return size();
  }

  @Override
  public boolean hasCredibleLevels() {
    return true;
  }

  @Override
  public String kindName() {
    return "credible";
  }

  @Override
  public String withoutEffect() {
    return "The levels of %s differ no more than chance and their contracts' own experience explain, so all have the relativity 1."
        .formatted(name);
  }
}
