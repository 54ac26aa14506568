package org.sparkcredibility.model.wrapper.tariff.term;

import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.text.Display;

/**
 * A number in bands, whose lower edges are the knots. A value has the relativity of the last knot
 * that is not above it, or else of the first.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Bands(String name, int column, double[] knots, int direction, Apart apart)
    implements KnotTerm {
  public Bands {
    name = RiskProfile.columnName(name);
  }

  @Override
  public void placeOnKnots(double value, int offset, RowSlots out) {
    out.add(offset + knotBelow(value, knots.length), 1);
  }

  @Override
  public void noteUnseen(RiskProfile profile, Findings found) {
    double value = value(profile);
    if (knots.length > 0 && value < knots[0] && apart.place(value) == Apart.ON_KNOTS) {
      found.add(
          "%s is below %s, and is priced in that first band".formatted(name, label(0)),
          () -> Display.of(value));
    }
  }

  @Override
  public String kindName() {
    return "bands";
  }
}
