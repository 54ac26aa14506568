package org.sparkcredibility.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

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

  /**
   * One pass for several chains of steps.
   *
   * @param advance puts each chain's next step in its place in a list
   */
  record Shared<S extends Summary<S>>(
      Step.Start<S> start, BiConsumer<S, List<Step>> advance, long bytes) {
    static <S extends Summary<S>> Shared<S> of(Step.Summarise<S> pass, int place) {
      return new Shared<>(
          pass.start(), (sums, steps) -> steps.set(place, pass.then().apply(sums)), pass.bytes());
    }

    <T extends Summary<T>> Shared<SummaryPair<S, T>> and(Step.Summarise<T> pass, int place) {
      Step.Start<S> earlier = start;
      Step.Start<T> added = pass.start();
      return new Shared<>(
          () -> new SummaryPair<>(earlier.empty(), added.empty()),
          (pair, steps) -> {
            advance.accept(pair.first, steps);
            steps.set(place, pass.then().apply(pair.second));
          },
          bytes + pass.bytes());
    }

    Step step(List<Step> chains, Function<List<Step>, Step> then) {
      return Step.summarise(
          bytes,
          start,
          sums -> {
            List<Step> next = new ArrayList<>(chains);
            advance.accept(sums, next);
            return then.apply(next);
          });
    }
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
