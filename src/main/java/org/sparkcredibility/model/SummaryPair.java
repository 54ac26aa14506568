package org.sparkcredibility.model;

import java.util.function.BiFunction;

/** Two summaries that share a pass. */
public record SummaryPair<A extends Summary<A>, B extends Summary<B>>(A first, B second)
    implements Summary<SummaryPair<A, B>> {
  static <A extends Summary<A>, B extends Summary<B>> Step pass(
      Step.Summarise<A> pass, Step.Start<B> extra, BiFunction<Step, B, Step> then) {
    Step.Start<A> start = pass.start();
    return Step.<SummaryPair<A, B>>summarise(
        pass.bytes(),
        () -> new SummaryPair<>(start.empty(), extra.empty()),
        pair -> then.apply(pass.then().apply(pair.first), pair.second));
  }

  @Override
  public void add(History history) {
    first.add(history);
    second.add(history);
  }

  @Override
  public void merge(SummaryPair<A, B> other) {
    first.merge(other.first);
    second.merge(other.second);
  }
}
