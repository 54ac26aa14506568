package org.sparkcredibility.model;

/** A summary that takes in adjusted histories. */
final class AdjustedSummary<S extends Summary<S>> implements Summary<AdjustedSummary<S>> {
  private static final long serialVersionUID = 1L;

  private final S inner;

  /** Not serialised: it may be large, and merging does not need it. */
  private final transient Step.View adjustment;

  private AdjustedSummary(S inner, Step.View adjustment) {
    this.inner = inner;
    this.adjustment = adjustment;
  }

  static <S extends Summary<S>> Step pass(Step.Summarise<S> pass, Step.View adjustment) {
    Step.Start<S> start = pass.start();
    return Step.<AdjustedSummary<S>>summarise(
        pass.bytes(),
        () -> new AdjustedSummary<>(start.empty(), adjustment),
        summary -> pass.then().apply(summary.inner).on(adjustment));
  }

  @Override
  public void add(History history) {
    inner.add(adjustment.apply(history));
  }

  @Override
  public void merge(AdjustedSummary<S> other) {
    inner.merge(other.inner);
  }
}
