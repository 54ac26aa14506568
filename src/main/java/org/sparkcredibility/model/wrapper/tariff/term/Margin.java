package org.sparkcredibility.model.wrapper.tariff.term;

import java.io.Serializable;
import org.sparkcredibility.model.RiskProfile;

/**
 * A column as it enters an interaction.
 *
 * @param term has the column's levels, or a few knots
 * @param bands of a number, for finding interactions: the upper ends of all but the last
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Margin(RatingTerm term, double[] bands) implements Serializable {
  /** The number of the column's levels or bands. */
  public int cells() {
    return term.hasLevels() ? term.size() : bands.length + 1;
  }

  /** The level or band of a row that the fit saw; -1 for a value apart. */
  public int cell(RiskProfile profile) {
    if (term instanceof LevelTerm levels) {
      return levels.level(profile, null);
    }
    KnotTerm number = (KnotTerm) term;
    double value = number.value(profile);
    int band = 0;
    for (double end : bands) {
      band += value > end ? 1 : 0;
    }
    return number.apart().place(value) == Apart.ON_KNOTS ? band : -1;
  }

  /** Whether the column must rise or fall. */
  public boolean hasDirection() {
    return term.direction() != 0;
  }
}
