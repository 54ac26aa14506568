package org.sparkcredibility.model.method.evolutionary;

import java.lang.reflect.Type;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.time.Timeline;

/**
 * The innermost part of evolutionary credibility, which sees the histories capped and indexed.
 *
 * @param fit a segment's steps; they start from what capping found, so each segment has its own
 */
record DriftFilter(@Nullable Supplier<Step> fit) implements Method {
  static final String WEIGHTS = "period-weights";

  /** A filter that is only asked for its needs and its presentation. */
  static final DriftFilter UNFITTED = new DriftFilter(null);

  @Override
  public Step start(Timeline timeline) {
    return Objects.requireNonNull(fit).get();
  }

  @Override
  public Type formulaType() {
    return DriftFormula.class;
  }

  @Override
  public Needs needs() {
    return Needs.RATIOS.withTime(Needs.Time.STEPS);
  }

  @Override
  public Presentation presentation() {
    return new DriftPresentation();
  }
}
