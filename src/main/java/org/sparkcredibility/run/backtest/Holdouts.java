package org.sparkcredibility.run.backtest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.AdjustedHistories;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.View;
import org.sparkcredibility.model.adjust.Adjuster;
import org.sparkcredibility.model.adjust.TriangleSums;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.TimeAxis;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.cache.PassSums;
import org.sparkcredibility.run.adjust.Adjusting;
import org.sparkcredibility.run.fit.Fold;
import org.sparkcredibility.run.fit.Window;

/**
 * For each period or fold that a backtest predicts: what its fit may see, and what it cost.
 *
 * @param periods empty for folds
 */
record Holdouts(List<Period> periods, List<Window> windows, @Nullable Adjuster outcomes)
    implements Serializable {

  static Holdouts of(List<Fold> folds) {
    return new Holdouts(
        List.of(), folds.stream().map(fold -> new Window(Set.of(), null, fold)).toList(), null);
  }

  List<String> labels() {
    return periods.isEmpty()
        ? windows.stream()
            .map(window -> "fold " + Objects.requireNonNull(window.fold()).name())
            .toList()
        : periods.stream().map(Period::label).toList();
  }

  /**
   * The holdouts of the last periods, which takes one pass if there are link ratios to estimate.
   */
  static Holdouts of(Portfolio portfolio, Adjusting adjusting, List<Period> periods) {
    Timeline timeline = portfolio.periods().timeline();
    TimeAxis axis = TimeAxis.of(timeline);
    double[] ages =
        adjusting.triangles().values().stream()
            .flatMap(triangle -> triangle.ages().stream())
            .mapToDouble(age -> age)
            .distinct()
            .sorted()
            .toArray();
    double step =
        IntStream.range(1, ages.length).mapToDouble(k -> ages[k] - ages[k - 1]).min().orElse(1);
    List<Adjuster> known = new ArrayList<>();
    for (Period predicted : periods) {
      ToDoubleFunction<Period> before =
          period -> axis.time(predicted.position()) - axis.time(period.position());
      // One age counts as one period, and the first is known at its period's end.
      known.add(
          adjusting.adjuster(
              timeline,
              before,
              period ->
                  ages.length == 0 ? 0 : ages[0] + step * (before.applyAsDouble(period) - 0.5)));
    }
    PassSums triangles =
        !adjusting.stated().chainLadder()
            ? new PassSums()
            : portfolio.summarise(
                "backtest: link ratios",
                (segment, sums) ->
                    IntStream.range(0, known.size())
                        .<Consumer<History>>mapToObj(
                            t ->
                                sums.get(
                                        "before " + t,
                                        segment,
                                        () -> new TriangleSums(known.get(t)::oldest))
                                    ::add)
                        .reduce(Consumer::andThen)
                        .orElseThrow());
    List<Window> windows =
        IntStream.range(0, periods.size())
            .mapToObj(
                t ->
                    new Window(
                        Set.copyOf(periods.subList(t, periods.size())),
                        adjusting.isActive()
                            ? known.get(t).withLinks(adjusting.links(triangles.all("before " + t)))
                            : null))
            .toList();
    Adjuster outcomes =
        adjusting
            .adjuster(timeline, period -> 0, period -> Double.POSITIVE_INFINITY)
            .withLinks(adjusting.links(adjusting.triangles()));
    return new Holdouts(periods, windows, adjusting.isActive() ? outcomes : null);
  }

  /**
   * Keeps a history whole if it is in the t-th fold. Otherwise cuts it down to its observation in
   * the t-th period, if it has one. That has its on-level volume, and its loss developed to the
   * last age that the fit knew, times the tail.
   */
  View outcome(Segment segment, int t) {
    Fold fold = windows.get(t).fold();
    if (fold != null) {
      return history ->
          history.observations() > 0 && fold.holds(history)
              ? history
              : History.empty(history.contract());
    }
    Adjuster fitted = windows.get(t).adjuster();
    if (outcomes == null || fitted == null) {
      return history -> history.within(periods.get(t)::equals);
    }
    double lastAge = fitted.links(segment).lastAge();
    View view = outcomes.view(outcomes.links(segment).upTo(lastAge), lastAge);
    return history -> {
      History seen = view.apply(history.within(periods.get(t)::equals));
      double[] development =
          IntStream.range(0, seen.observations()).mapToDouble(seen::development).toArray();
      return AdjustedHistories.of(
          seen, DoubleStream.of(development).map(factor -> 1).toArray(), development, development);
    };
  }
}
