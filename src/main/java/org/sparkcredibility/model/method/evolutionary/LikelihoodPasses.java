package org.sparkcredibility.model.method.evolutionary;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.HistoryCopies;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.time.TimeAxis;

/** The passes of a search for the most likely parameters. */
final class LikelihoodPasses {
  /** A segment with more observations starts its search on a sample, to save passes. */
  private static final long LARGE = 1_000_000;

  private static final int SAMPLE_OBSERVATIONS = 200_000;

  /** Keeps the samples of many segments small together. */
  private static final double LARGEST_SHARE = 0.005;

  private static final int FEWEST_SAMPLED_CONTRACTS = 200;

  private LikelihoodPasses() {}

  static Step start(
      DriftProblem problem,
      long contracts,
      TimeAxis clock,
      Function<DriftSearch.Outcome, Step> then) {
    double share = Math.min(LARGEST_SHARE, (double) SAMPLE_OBSERVATIONS / problem.observations());
    if (problem.observations() <= LARGE || share * contracts < FEWEST_SAMPLED_CONTRACTS) {
      return next(new DriftSearch(problem, null), clock, then);
    }
    return Step.summarise(
        () -> new Sample(share, new HistoryCopies(4 * SAMPLE_OBSERVATIONS)),
        sample ->
            next(
                new DriftSearch(problem, guess(problem, sample.kept().histories(), clock)),
                clock,
                then));
  }

  private static @Nullable Drift guess(DriftProblem problem, List<History> sample, TimeAxis clock) {
    if (sample.isEmpty()) {
      return null;
    }
    DriftSearch search = new DriftSearch(problem, null);
    DriftSearch.Outcome outcome = null;
    while (outcome == null) {
      Sums sums = new Sums(clock, new Likelihoods(search.trials()));
      sample.forEach(sums::add);
      search.take(sums.likelihoods());
      outcome = search.outcome();
    }
    // Where the sample shows no lasting differences, it says nothing of their persistence either.
    Drift drift = outcome.drift();
    return drift.betweenVariance() * drift.persistence() > 0 ? drift : null;
  }

  private static Step next(
      DriftSearch search, TimeAxis clock, Function<DriftSearch.Outcome, Step> then) {
    DriftSearch.Outcome outcome = search.outcome();
    if (outcome != null) {
      return then.apply(outcome);
    }
    Trials trials = search.trials();
    return Step.summarise(
        Likelihoods.bytes(trials),
        () -> new Sums(clock, new Likelihoods(trials)),
        sums -> {
          search.take(sums.likelihoods());
          return next(search, clock, then);
        });
  }

  private record Sums(TimeAxis clock, Likelihoods likelihoods) implements Summary<Sums> {
    @Override
    public void add(History history) {
      double before = clock.time(history.period(0).position());
      likelihoods.addFirst(history.volume(0), history.ratio(0), history.maturity(0));
      for (int i = 1; i < history.observations(); i++) {
        double time = clock.time(history.period(i).position());
        likelihoods.addNext(
            time - before, history.volume(i), history.ratio(i), history.maturity(i));
        before = time;
      }
    }

    @Override
    public void merge(Sums other) {
      likelihoods.merge(other.likelihoods);
    }
  }

  /** A share of the contracts, drawn by their keys and so the same for any partitioning. */
  private record Sample(double share, HistoryCopies kept) implements Summary<Sample> {
    @Override
    public void add(History history) {
      if ((history.contract().hash() >>> 11) * 0x1p-53 < share) {
        kept.add(history);
      }
    }

    @Override
    public void merge(Sample other) {
      kept.merge(other.kept);
    }
  }
}
