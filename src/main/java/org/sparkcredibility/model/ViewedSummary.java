package org.sparkcredibility.model;

/** A summary that takes in adjusted histories. */
final class ViewedSummary<S extends Summary<S>> implements Summary<ViewedSummary<S>> {
  private static final long serialVersionUID = 1L;

  private final S inner;

  /** Not serialised: it may be large, and merging does not need it. */
  private final transient Step.View adjustment;

  private ViewedSummary(S inner, Step.View adjustment) {
    this.inner = inner;
    this.adjustment = adjustment;
  }

  static <S extends Summary<S>> Step pass(Step.Summarise<S> pass, Step.View adjustment) {
    Step.Start<S> start = pass.start();
    return Step.<ViewedSummary<S>>summarise(
        pass.bytes(),
        () -> new ViewedSummary<>(start.empty(), adjustment),
        summary -> pass.then().apply(summary.inner).on(adjustment));
  }

  @Override
  public void add(History history) {
    inner.add(adjustment.apply(history));
  }

  @Override
  public void merge(ViewedSummary<S> other) {
    inner.merge(other.inner);
  }
}
