package org.sparkcredibility.model.wrapper.tariff.term;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.Period;

/** What the first pass gathers in order to make one term. It must not grow with the contracts. */
public interface ValuesSeen extends Mergeable<ValuesSeen> {
  /**
   * The term, with the experience in its slots and any warnings about the column's values.
   *
   * @param term without slots if it is dropped
   * @param margin null if it cannot enter an interaction
   * @param selection what the job selects of it
   */
  record Result(
      RatingTerm term,
      SlotTotals totals,
      List<String> warnings,
      @Nullable Margin margin,
      TermSelection selection) {}

  String name();

  /** How many slots the term would have so far. */
  int size();

  /** Whether the term will be credible, which decides the limit that its slots count toward. */
  default boolean hasCredibleLevels() {
    return false;
  }

  /** Takes in rows that are alike. The period is null unless the term follows it. */
  void add(RiskProfile profile, @Nullable Period period, double volume, double loss);

  Result result(TermSelection selection);

  /**
   * After a survey of all rows: the column with its knots chosen. Refuses a job that names values
   * which no row has.
   */
  ListedColumn settled();
}
