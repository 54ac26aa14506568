package org.sparkcredibility.model.wrapper.tariff.term;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.Period;

/**
 * One term of a tariff. It has some slots, each with a log relativity, and a row's log relativity
 * is a weighted sum of those. Fitting and pricing both get the weights from {@link #place}.
 *
 * <p>A term is a record that is stored as it is, under the rules of a premium formula and the name
 * that {@link TermKind} gives it.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
@JsonSubTypes(@JsonSubTypes.Type(value = Interaction.class, name = "interaction"))
public interface RatingTerm extends Serializable {
  String name();

  /** The number of the term's slots. */
  int size();

  /**
   * Adds a row's slots in rising order, counting from {@code offset}.
   *
   * @param period null unless the term {@link #followsPeriod}
   * @return false if the term cannot price the row
   */
  boolean place(RiskProfile profile, @Nullable Period period, int offset, RowSlots out);

  /** Why {@link #place} refused a row. */
  default Unpriced whyRefused(RiskProfile profile) {
    throw new IllegalStateException(name() + " refuses no row");
  }

  /** Notes a value that gets a price although the fit did not see it. */
  default void noteUnseen(RiskProfile profile, Findings found) {}

  /** The row's value, for a person: {@code use = van}. */
  String describe(RiskProfile profile);

  /** The term's kind, as the tables name it. */
  String kindName();

  /** One slot's kind in the tables. */
  default String kindName(int slot) {
    return kindName();
  }

  /** One slot's level or knot in the tables. */
  default String label(int slot) {
    return "";
  }

  /** How many of the first slots a penalty shrinks. The others are free, and may be redundant. */
  default int shrunk() {
    return 0;
  }

  /** Whether the term has a penalty with a variance. */
  default boolean hasVariance() {
    return shrunk() > 0;
  }

  /** 1 if the shrunk slots must not fall, -1 if they must not rise, and otherwise 0. */
  default int direction() {
    return 0;
  }

  /**
   * Whether a row has either all its weight on this slot or none, and the slot stands for itself.
   */
  default boolean standsAlone(int slot) {
    return hasLevels() && (hasCredibleLevels() || slot >= shrunk());
  }

  /**
   * The slot that a job means by its labels, of which there is one for each column with levels or
   * knots; -1 if there is none.
   */
  int find(List<String> labels);

  /** Whether the slots are levels that are each shrunk toward 1. There may be a million of them. */
  default boolean hasCredibleLevels() {
    return false;
  }

  /** Whether every row has the weight 1 on exactly one slot. */
  default boolean hasLevels() {
    return false;
  }

  /**
   * Whether the term reads the period. It is then only fitted, and the base rate takes its mean.
   */
  default boolean followsPeriod() {
    return false;
  }

  /** Whether the relativities count against one slot, and not against 1. */
  default boolean hasBase() {
    return false;
  }

  /**
   * The slot that the search holds at 0, or -1 for none: the largest knot, or else the largest
   * level with losses, since against one without no rate is finite.
   */
  default int baseSlot(SlotTotals totals) {
    return hasBase()
        ? totals.largest(slot -> hasVariance() ? slot < shrunk() : totals.losses()[slot] > 0)
        : -1;
  }

  /** How a message names one slot; empty if the term's name says it all. */
  default String slotName(int slot) {
    return "";
  }

  /** The log relativity that the published base rate includes, given the term's own logs. */
  default double logInBaseRate(IntToDoubleFunction logs) {
    return 0;
  }

  /** The warning for a variance that is estimated as 0. */
  default String withoutEffect() {
    return "The %s of %s has a variance of 0: it shows no %seffect beyond chance, so its relativity is 1 throughout."
        .formatted(
            this instanceof Curve ? "curve" : "scale of bands",
            name(),
            direction() == 0 ? "" : direction() > 0 ? "rising " : "falling ");
  }

  /** The names of some slots, for a message. */
  default String slotNames(List<Integer> slots) {
    return LevelSpellings.firstFew(slots.stream().map(this::slotName).toList());
  }

  /**
   * Whether a finding of {@link #noteUnseen} is about a number outside the knots or the fitted
   * range.
   */
  static boolean isPastTheEnd(String finding) {
    return Stream.of(
            " is beyond its knots, ",
            " is extrapolated beyond ",
            ", and is priced in that first band")
        .anyMatch(finding::contains);
  }
}
