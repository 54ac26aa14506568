package org.sparkcredibility.run.fit;

import java.io.Serializable;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.SegmentTotals;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.View;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.cache.PassSums;

/**
 * One pass of several fits, as the executors get it.
 *
 * @param withTotals whether to count each segment's experience too, as the first pass does
 */
record FitPass(List<Summaries> fits, boolean withTotals) implements Portfolio.Pass {
  static final String STEP = "step ";
  static final String TOTALS = "totals ";
  static final String REFUSAL = "refusal ";

  /**
   * What one fit wants summarised.
   *
   * @param everywhere for the first pass, when the segments are not known yet
   */
  record Summaries(
      Window window,
      View view,
      Step.@Nullable Start<?> everywhere,
      Map<Segment, Step.Start<?>> bySegment)
      implements Serializable {}

  /**
   * Why a method would not take some history. Other fits go on, so it is not thrown in the task.
   */
  static final class Refusal implements Mergeable<Refusal> {
    @Nullable RuntimeException cause;

    @Override
    public void merge(Refusal other) {
      cause = cause == null ? other.cause : cause;
    }
  }

  @Override
  public Consumer<History> open(Segment segment, PassSums states) {
    IdentityHashMap<Window, Consumer<History>> byWindow = new IdentityHashMap<>();
    for (int fit = 0; fit < fits.size(); fit++) {
      Consumer<History> taker = taker(fit, segment, states);
      if (taker != null) {
        byWindow.merge(fits.get(fit).window(), taker, Consumer::andThen);
      }
    }
    return byWindow.entrySet().stream()
        .map(entry -> through(entry.getKey().of(segment), entry.getValue()))
        .reduce(Consumer::andThen)
        .orElse(history -> {});
  }

  private static Consumer<History> through(View window, Consumer<History> taker) {
    return history -> {
      History visible = window.apply(history);
      if (visible.observations() > 0) {
        taker.accept(visible);
      }
    };
  }

  private @Nullable Consumer<History> taker(int fit, Segment segment, PassSums states) {
    Summaries wanted = fits.get(fit);
    Step.Start<?> start =
        wanted.everywhere() != null ? wanted.everywhere() : wanted.bySegment().get(segment);
    if (start == null && !withTotals) {
      return null;
    }
    Summary<?> summary = start == null ? null : summary(start, STEP + fit, segment, states);
    SegmentTotals totals =
        withTotals ? states.get(TOTALS + fit, segment, SegmentTotals::new) : null;
    Refusal refusal = states.get(REFUSAL + fit, Segment.WHOLE, Refusal::new);
    View view = wanted.view();
    return history -> {
      History seen = view.apply(history);
      if (totals != null) {
        totals.add(seen);
      }
      try {
        if (summary != null && refusal.cause == null) {
          summary.add(seen);
        }
      } catch (InvalidDataException | InvalidJobException e) {
        refusal.cause = e;
      }
    };
  }

  private static <S extends Summary<S>> S summary(
      Step.Start<S> start, String name, Segment segment, PassSums states) {
    return states.get(name, segment, start::empty);
  }
}
