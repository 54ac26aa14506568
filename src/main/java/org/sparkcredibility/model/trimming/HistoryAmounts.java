package org.sparkcredibility.model.trimming;

import org.sparkcredibility.model.History;

/** A history's ratios or claims, as the mathematics of trimming takes them. */
record HistoryAmounts(History history, Trimmed trimmed) implements Amounts {

  @Override
  public double volume() {
    return history.volume();
  }

  @Override
  public int count() {
    return trimmed == Trimmed.RATIOS ? history.observations() : history.claims().count();
  }

  @Override
  public double value(int i) {
    return trimmed == Trimmed.RATIOS ? history.ratio(i) : history.claims().amount(i);
  }

  @Override
  public double weight(int i) {
    return trimmed == Trimmed.RATIOS ? history.volume(i) : 1;
  }

  @Override
  public double unlistedSum() {
    return trimmed == Trimmed.RATIOS ? 0 : history.unlistedLoss();
  }

  @Override
  public double unlistedSquares() {
    return trimmed == Trimmed.RATIOS ? 0 : history.unlistedSquares();
  }
}
