package org.sparkcredibility.model.method.regression;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;

/**
 * Finds the fixed point of {@code A = sum(Z (b - m)(b - m)') / (J - 1)}, made symmetric, with
 * {@code m = sum(Z)^-1 sum(Z b)} (Goovaerts and Hoogstad 1987). It works with {@code W = A^-1 Z},
 * which stays regular when A does not.
 */
final class CovarianceIteration {
  private static final int PLAIN_STEPS = 100;
  private static final int MOST_ROUNDS = 3000;
  private static final double TOLERANCE = 1e-12;

  /** An eigenvalue stays above this share of the other, so that it can grow again. */
  private static final double FLOOR = 1e-10;

  private final List<Cohort> cohorts;
  private final double withinVariance;
  private final double count;
  private final Estimate unweighted;

  /** A variance that would earn even the largest contract a credibility of only a millionth. */
  private final double negligible;

  /** The parameters, and whether the iteration came to rest at them. */
  public record Estimate(Line collective, Matrix covariance, boolean converged)
      implements Serializable {}

  /** Starts the iteration, which needs at least two contracts. */
  public CovarianceIteration(Collection<Cohort> cohorts, double withinVariance) {
    this.cohorts = List.copyOf(cohorts);
    this.withinVariance = withinVariance;
    Cohort all =
        cohorts.stream().map(CovarianceIteration::atZero).reduce(Cohort::plus).orElseThrow();
    count = all.count();
    unweighted = new Estimate(all.mean(), all.scatter().times(count / (count - 1)), true);
    negligible =
        1e-6
            * withinVariance
            * cohorts.stream().mapToDouble(c -> c.noise().a()).min().orElseThrow();
  }

  private static Cohort atZero(Cohort cohort) {
    Matrix back = Matrix.shift(-cohort.time());
    return new Cohort(
        cohort.count(), 0, Matrix.ZERO, back.times(cohort.mean()), back.around(cohort.scatter()));
  }

  /** Iterates from full credibility, which is also the answer when there is no noise. */
  public Estimate solve() {
    return withinVariance == 0 ? unweighted : iterate(unweighted, Equations.NONE);
  }

  /**
   * Solves again, with the cohorts' error at an estimate taken out.
   *
   * @param exact the equations at that estimate, summed contract by contract
   */
  public Estimate corrected(Estimate estimate, Equations exact) {
    Equations rough = sum(estimate.collective(), estimate.covariance());
    Equations correction =
        new Equations(
            Matrix.ZERO,
            exact.distances().minus(rough.distances()),
            exact.squares().minus(rough.squares()));
    // A variance that has reached 0 would otherwise stay there, whatever the correction says.
    double nudge = 1e-3 * scale(estimate.covariance());
    Matrix start = estimate.covariance().plus(Matrix.diagonal(nudge, nudge));
    return iterate(new Estimate(estimate.collective(), start, false), correction);
  }

  /** How far two estimates lie apart, relative to the covariance. */
  public double change(Estimate from, Estimate to) {
    return to.covariance().minus(from.covariance()).norm() / scale(to.covariance());
  }

  /** Whether the contracts differ in no more than one direction, to four digits. */
  public boolean isNearSingular(Estimate estimate) {
    Matrix covariance = estimate.covariance();
    return covariance.smallerEigenvalue() <= 1e-4 * covariance.largerEigenvalue() + negligible;
  }

  private double scale(Matrix covariance) {
    return covariance.norm() + negligible;
  }

  private Estimate iterate(Estimate start, Equations correction) {
    Estimate now = start;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      Estimate next = step(now, correction);
      Estimate after = step(next, correction);
      double growth =
          after.covariance().smallerEigenvalue() - next.covariance().smallerEigenvalue();
      if (change(next, after) < TOLERANCE
          && growth <= 1e-4 * Math.abs(next.covariance().smallerEigenvalue())) {
        return new Estimate(after.collective(), after.covariance(), true);
      }
      now = 2 * round < PLAIN_STEPS ? after : step(leap(now, next, after), correction);
    }
    return now;
  }

  private Estimate step(Estimate from, Equations correction) {
    Matrix covariance = from.covariance();
    Equations before = sum(from.collective(), covariance).plus(correction);
    Line collective =
        from.collective().plus(before.precision().inverse().times(before.distances()));
    Matrix squares = sum(collective, covariance).plus(correction).squares();
    // Half a step has the same fixed points, and oscillates less.
    Matrix next = covariance.times(squares).times(1 / (count - 1)).plus(covariance).times(0.5);
    return new Estimate(collective, next.symmetricAbove(FLOOR * scale(next)), false);
  }

  /**
   * Extrapolates two steps (Varadhan and Roland 2008), because they converge slowly when a variance
   * is near 0. It stays near the last one, so as not to land on another fixed point.
   */
  private Estimate leap(Estimate first, Estimate second, Estimate third) {
    Matrix last = third.covariance();
    Matrix step = second.covariance().minus(first.covariance());
    Matrix bend = last.minus(second.covariance()).minus(step);
    if (step.times(1 / step.norm()).plus(bend.times(1 / bend.norm())).norm() > 0.01) {
      // Extrapolation is unsafe while the steps change direction or grow.
      return third;
    }
    for (double length = Math.min(step.norm() / bend.norm(), 1e5); length > 1; length /= 2) {
      Matrix far =
          first.covariance().plus(step.times(2 * length)).plus(bend.times(length * length));
      if (far.minus(last).norm() < last.norm() / 2) {
        return new Estimate(
            third.collective(), far.symmetricAbove(last.smallerEigenvalue() / 4), false);
      }
    }
    return third;
  }

  private Equations sum(Line collective, Matrix covariance) {
    Equations sum = Equations.NONE;
    for (Cohort cohort : cohorts) {
      sum = sum.plus(cohort.equations(collective, covariance, withinVariance));
    }
    return sum;
  }
}
