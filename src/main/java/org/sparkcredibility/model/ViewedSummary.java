package org.sparkcredibility.model;

/** A summary that takes in histories through a view. */
final class ViewedSummary<S extends Summary<S>> implements Summary<ViewedSummary<S>> {
  private final S inner;

  /** The view is not serialised: it may be large, and merging does not need it. */
  private final transient View view;

  private ViewedSummary(S inner, View view) {
    this.inner = inner;
    this.view = view;
  }

  static <S extends Summary<S>> Step pass(Step.Summarise<S> pass, View view) {
    Step.Start<S> start = pass.start();
    return Step.<ViewedSummary<S>>summarise(
        pass.bytes(),
        () -> new ViewedSummary<>(start.empty(), view),
        summary -> pass.then().apply(summary.inner).on(view));
  }

  @Override
  public void add(History history) {
    History seen = view.apply(history);
    if (seen.observations() > 0) {
      inner.add(seen);
    }
  }

  @Override
  public void merge(ViewedSummary<S> other) {
    inner.merge(other.inner);
  }
}
