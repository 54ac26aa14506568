package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.wrapper.tariff.term.Interaction;
import org.sparkcredibility.model.wrapper.tariff.term.RatingTerm;
import org.sparkcredibility.model.wrapper.tariff.term.SlotTotals;
import org.sparkcredibility.model.wrapper.tariff.term.VariancePower;

/** How a term with a variance is shrunk. One instance serves one search. */
interface Penalty {
  /** The penalty of a term; null if it has no variance. */
  static @Nullable Penalty of(RatingTerm term, SlotTotals totals, VariancePower power) {
    if (term.hasCredibleLevels()) {
      return new LevelPenalty(term.size(), power.shrinksLogs());
    }
    if (term instanceof Interaction pair) {
      return pair.first().hasLevels()
          ? StepPenalty.ofSurface(pair.first().size(), pair.second().size())
          : StepPenalty.ofSurface(1, pair.first().size(), pair.second().size());
    }
    return term.hasVariance()
        ? StepPenalty.ofCurve(term.shrunk(), term.baseSlot(totals), term.direction())
        : null;
  }

  /** Adds the penalty's score and curvature, given k: the term's variance over the dispersion. */
  void add(TermPass pass, double k);

  /**
   * The equation for k. It is exact at the k of this step, and predicts other values from the
   * term's own curvature.
   *
   * @param data the term's part of a pass, without any penalty
   */
  VarianceEquation equation(TermPass data, double k, double[] step, Covariance covariance);

  /**
   * Revises which constraints bind after a step, and tells whether that changed.
   *
   * @param release whether a constraint that binds may be let go
   */
  default boolean constrain(TermPass data, double[] step, boolean release) {
    return false;
  }

  /**
   * Makes exact what the penalty only presses the term's final logs close to.
   *
   * @param fixed the term's shrunk slots that must keep their logs
   * @param rigid whether the variance is 0
   */
  void finish(double[] logs, int offset, BitSet fixed, boolean rigid);
}
