package org.sparkcredibility.model.wrapper.tariff.term;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.Period;

/**
 * What two columns do together beyond their own terms. It has a slot for each pair of their levels
 * or knots, and a row's weight on that is the product of its two weights.
 *
 * @param first a category, if either is
 */
public record Interaction(RatingTerm first, RatingTerm second) implements RatingTerm {
  public static Interaction of(Margin one, Margin other) {
    return other.term().hasLevels() && !one.term().hasLevels()
        ? new Interaction(other.term(), one.term())
        : new Interaction(one.term(), other.term());
  }

  @Override
  public String name() {
    return first.name() + ":" + second.name();
  }

  /** The pair as {@code model.tariff.interactions} lists it. */
  public String setting() {
    return "[" + quoted(first.name()) + ", " + quoted(second.name()) + "]";
  }

  private static String quoted(String name) {
    return name.matches("[A-Za-z]\\w*")
        ? name
        : '"' + name.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  @Override
  public int size() {
    return first.size() * second.size();
  }

  /**
   * Gives a row with a new level or a value apart no slot. Whether it can be priced is up to that
   * level's own term.
   */
  @Override
  public boolean place(RiskProfile profile, @Nullable Period period, int offset, RowSlots out) {
    int start = out.size;
    first.place(profile, null, 0, out);
    int middle = out.size;
    second.place(profile, null, 0, out);
    int end = out.size;
    for (int i = start; i < middle; i++) {
      for (int j = middle; j < end; j++) {
        out.add(
            offset + out.slots[i] * second.size() + out.slots[j], out.weights[i] * out.weights[j]);
      }
    }
    out.remove(start, end);
    return true;
  }

  @Override
  public String describe(RiskProfile profile) {
    return first.describe(profile) + " with " + second.describe(profile);
  }

  @Override
  public int shrunk() {
    return size();
  }

  @Override
  public boolean hasCredibleLevels() {
    return hasLevels();
  }

  @Override
  public int find(List<String> labels) {
    int one = first.find(labels.subList(0, 1));
    int other = second.find(labels.subList(1, 2));
    return one < 0 || other < 0 ? -1 : one * second.size() + other;
  }

  @Override
  public boolean hasLevels() {
    return second.hasLevels();
  }

  @Override
  public String slotName(int slot) {
    return first.slotName(slot / second.size()) + " with " + second.slotName(slot % second.size());
  }

  @Override
  public String kindName() {
    return "interaction";
  }

  @Override
  public String withoutEffect() {
    return "The interaction %s has a variance of 0: it shows no effect beyond chance, so its relativity is 1 throughout."
        .formatted(name());
  }
}
