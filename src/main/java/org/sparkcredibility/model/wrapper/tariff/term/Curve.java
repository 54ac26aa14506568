package org.sparkcredibility.model.wrapper.tariff.term;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.text.Display;

/**
 * A number with a slot for each knot. Its log relativity is linear between two knots, and constant
 * beyond the first and the last.
 *
 * @param column where it most likely stands among a profile's numbers
 * @param knots rising
 * @param direction 1 if it must not fall, -1 if it must not rise, and otherwise 0
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Curve(String name, int column, double[] knots, int direction) implements RatingTerm {
  public Curve {
    name = RiskProfile.columnName(name);
  }

  double value(RiskProfile profile) {
    return profile.number(name, column);
  }

  @Override
  public int size() {
    return knots.length;
  }

  @Override
  public boolean place(RiskProfile profile, @Nullable Period period, int offset, RowSlots out) {
    place(value(profile), offset, out);
    return true;
  }

  void place(double value, int offset, RowSlots out) {
    int below = 0;
    // Halves without a branch on the data, which a processor would mispredict half the time.
    for (int left = knots.length - 1; left > 1; left -= left >>> 1) {
      int middle = below + (left >>> 1);
      below +=
          (left >>> 1) & (int) ~(Double.doubleToRawLongBits(value - knots[middle] + 0.0) >> 63);
    }
    double share =
        Math.max(0, Math.min((value - knots[below]) / (knots[below + 1] - knots[below]), 1));
    out.add(offset + below, 1 - share);
    out.add(offset + below + 1, share);
  }

  @Override
  public void noteUnseen(RiskProfile profile, Findings found) {
    double value = value(profile);
    if (value < knots[0] || value > knots[size() - 1]) {
      found.add(
          "%s is beyond its knots, %s to %s, where the curve is flat"
              .formatted(name, label(0), label(size() - 1)),
          () -> Display.of(value));
    }
  }

  @Override
  public String describe(RiskProfile profile) {
    return name + " = " + Display.of(value(profile));
  }

  @Override
  public boolean hasVariance() {
    return true;
  }

  @Override
  public int baseSlot(SlotTotals totals) {
    return totals.largest(knot -> true);
  }

  @Override
  public String label(int slot) {
    return BigDecimal.valueOf(knots[slot]).stripTrailingZeros().toPlainString();
  }

  @Override
  public String kindName() {
    return "curve";
  }

  @Override
  public List<String> warnings(SlotTotals totals, double variance) {
    return variance > 0
        ? List.of()
        : List.of(
            "The curve of %s has a variance of 0: it shows no %seffect beyond chance, so its relativity is 1 throughout."
                .formatted(name, direction == 0 ? "" : direction > 0 ? "rising " : "falling "));
  }
}
