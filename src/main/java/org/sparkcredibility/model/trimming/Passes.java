package org.sparkcredibility.model.trimming;

import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;

/** What trimming sums in each of its passes. */
final class Passes {
  private Passes() {}

  static final class Surveying implements Summary<Surveying> {
    private final Trimmed trimmed;
    private final double minimum;
    final SizeAndRange survey;

    /** Contracts whose unlisted claims are too large for all of them to lie below the minimum. */
    long hidingLargeClaims;

    Surveying(Trimmed trimmed, double minimum) {
      this.trimmed = trimmed;
      this.minimum = minimum;
      this.survey = new SizeAndRange(trimmed);
    }

    @Override
    public void add(History history) {
      Amounts amounts = new HistoryAmounts(history, trimmed);
      survey.add(amounts);
      double squares = amounts.unlistedSquares();
      if (squares > 0) {
        double loss = history.volume() * history.mean();
        double rounding = 1e-3 * minimum * minimum + 1e-6 * loss * loss;
        hidingLargeClaims += squares > minimum * Math.abs(amounts.unlistedSum()) + rounding ? 1 : 0;
      }
    }

    @Override
    public void merge(Surveying other) {
      survey.merge(other.survey);
      hidingLargeClaims += other.hidingLargeClaims;
    }
  }

  record Sweeping(Trimmed trimmed, Sweep sweep) implements Summary<Sweeping> {
    @Override
    public void add(History history) {
      sweep.add(new HistoryAmounts(history, trimmed));
    }

    @Override
    public void merge(Sweeping other) {
      sweep.merge(other.sweep);
    }
  }

  record Averaging(Trimmed trimmed, CollectiveMeans means) implements Summary<Averaging> {
    @Override
    public void add(History history) {
      means.add(new HistoryAmounts(history, trimmed));
    }

    @Override
    public void merge(Averaging other) {
      means.merge(other.means);
    }
  }
}
