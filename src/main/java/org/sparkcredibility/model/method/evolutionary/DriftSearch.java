package org.sparkcredibility.model.method.evolutionary;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the most likely parameters by Newton's method in a trust region. It never sees the data: it
 * names trial points and is given their likelihoods, so that many searches can share a pass.
 */
final class DriftSearch {
  /** The most passes that one search asks for. */
  public static final int MOST_PASSES = 40;

  /**
   * The search ends when a step promises a smaller fall in the deviance of an average observation.
   */
  private static final double TOLERANCE = 2e-8;

  /**
   * The search also ends with a Newton step this short, which leaves an error of about its square.
   */
  private static final double SHORT_STEP = 0.01;

  private static final double LONGEST_STEP = 4;

  private final DriftProblem problem;
  private List<Drift> points;

  /** The neighbourhood whose points are out for trial; null while those are the grid. */
  private @Nullable Neighbourhood tried;

  private @Nullable Visit best;
  private double radius = 1;
  private double stepLength;
  private double promised;
  private int passes;
  private @Nullable Outcome outcome;

  /** The parameters found, or the best ones so far if the passes ran out. */
  public record Outcome(Drift drift, boolean converged) {}

  /** A point whose derivatives are known. */
  private record Visit(Neighbourhood around, Local deviance, Local mean, Local logFactor) {}

  /** A function near a point. */
  private record Local(double value, Quadratic change) {
    static Local of(Neighbourhood around, IntToDoubleFunction atPoint) {
      return new Local(atPoint.applyAsDouble(0), around.fit(atPoint));
    }

    double after(double[] step) {
      return value + change.at(step);
    }
  }

  /** Starts from a guess, or without one from a grid. */
  public DriftSearch(DriftProblem problem, @Nullable Drift guess) {
    this.problem = problem;
    this.tried = guess == null ? null : new Neighbourhood(problem, guess);
    this.points = tried == null ? problem.grid() : tried.points();
  }

  /** The parameters found; null while the search needs more passes. */
  public @Nullable Outcome outcome() {
    return outcome;
  }

  public Trials trials() {
    return problem.trials(points);
  }

  /** Takes the likelihoods at the {@link #trials}, and moves on. */
  public void take(Likelihoods found) {
    passes++;
    if (tried == null) {
      tryAround(problem.best(points, found));
      return;
    }
    double deviance = problem.deviance(found, 0);
    if (best != null) {
      double achieved = (best.deviance().value() - deviance) / promised;
      radius =
          achieved > 0.75
              ? Math.min(Math.max(radius, 2 * stepLength), LONGEST_STEP)
              : achieved > 0.25 ? radius : stepLength / 3;
    }
    if (best == null || deviance < best.deviance().value()) {
      best =
          new Visit(
              tried,
              Local.of(tried, point -> problem.deviance(found, point)),
              Local.of(tried, found::mean),
              Local.of(tried, point -> Math.log(problem.factor(found, point))));
    }
    stepFrom(best);
  }

  private void stepFrom(Visit visit) {
    Neighbourhood around = visit.around();
    double[] lower = new double[around.dimensions()];
    double[] upper = new double[around.dimensions()];
    Arrays.setAll(lower, axis -> Math.max(around.lowest(axis), -radius));
    Arrays.setAll(upper, axis -> Math.min(around.highest(axis), radius));
    double[] step = visit.deviance().change().minimum(lower, upper);
    stepLength = DoubleStream.of(step).map(Math::abs).max().orElse(0);
    promised = -visit.deviance().change().at(step);
    boolean settled = !(promised > TOLERANCE) || (stepLength <= SHORT_STEP && stepLength < radius);
    if (settled || passes == MOST_PASSES) {
      double[] last = settled && stepLength <= SHORT_STEP ? step : new double[step.length];
      Drift drift =
          around
              .at(last)
              .withMean(visit.mean().after(last))
              .withVariancesTimes(Math.exp(visit.logFactor().after(last)));
      outcome =
          new Outcome(
              problem.stated().over(drift), settled && Double.isFinite(visit.deviance().value()));
    } else {
      tryAround(around.at(step));
    }
  }

  private void tryAround(Drift point) {
    tried = new Neighbourhood(problem, point);
    points = tried.points();
  }
}
