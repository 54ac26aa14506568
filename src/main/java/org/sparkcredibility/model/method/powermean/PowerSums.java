package org.sparkcredibility.model.method.powermean;

import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;

/** One pass over a segment: a form's own sums, and the checks of the ratios that go with them. */
record PowerSums<S extends Summary<S>>(Ratios ratios, S own) implements Summary<PowerSums<S>> {

  @Override
  public void add(History history) {
    ratios.add(history);
    own.add(history);
  }

  @Override
  public void merge(PowerSums<S> other) {
    ratios.merge(other.ratios);
    own.merge(other.own);
  }
}
