package org.sparkcredibility.model.wrapper.parts;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;

/** One pass for all the parts that ask for one, each on its own view of the histories. */
final class SharedPass implements Summary<SharedPass> {
  private static final long serialVersionUID = 1L;

  private final transient Plan plan;

  /** Null for a part that has come to its end. */
  private final List<@Nullable Summary<?>> summaries = new ArrayList<>();

  private SharedPass(Plan plan, List<Step.@Nullable Start<?>> starts) {
    this.plan = plan;
    starts.forEach(start -> summaries.add(start == null ? null : start.empty()));
  }

  /** Takes every part through its steps, and goes on from the last of each. */
  static Step steps(Plan plan, List<Step> steps, Function<List<Step>, Step> then) {
    List<Step.@Nullable Start<?>> starts = new ArrayList<>();
    long bytes = 0;
    for (Step step : steps) {
      starts.add(step instanceof Step.Summarise<?> pass ? pass.start() : null);
      bytes += step instanceof Step.Summarise<?> pass ? pass.bytes() : 0;
    }
    if (starts.stream().allMatch(Objects::isNull)) {
      return then.apply(steps);
    }
    return Step.<SharedPass>summarise(
        bytes,
        () -> new SharedPass(plan, starts),
        sums ->
            steps(
                plan,
                IntStream.range(0, steps.size())
                    .mapToObj(
                        i ->
                            steps.get(i) instanceof Step.Summarise<?> pass
                                ? sums.next(pass, i)
                                : steps.get(i))
                    .toList(),
                then));
  }

  private <S extends Summary<S>> Step next(Step.Summarise<S> pass, int part) {
    try {
      return pass.then().apply(this.<S>summary(part));
    } catch (InvalidDataException e) {
      throw new InvalidDataException(
          "In part " + plan.parts.get(part).name() + ": " + e.getMessage(), e);
    }
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // The part's step started it.
  private <S extends Summary<S>> S summary(int part) {
    return (S) Objects.requireNonNull(summaries.get(part));
  }

  @Override
  public void add(History history) {
    for (int part = 0; part < summaries.size(); part++) {
      Summary<?> summary = summaries.get(part);
      if (summary != null) {
        History seen = plan.view(part, history.observed());
        if (seen.observations() > 0) {
          summary.add(seen);
        }
      }
    }
  }

  @Override
  public void merge(SharedPass other) {
    for (int part = 0; part < summaries.size(); part++) {
      if (summaries.get(part) != null) {
        merge(other, part);
      }
    }
  }

  private <S extends Summary<S>> void merge(SharedPass other, int part) {
    this.<S>summary(part).merge(other.<S>summary(part));
  }
}
