package org.sparkcredibility.numerics;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;

/** Brackets roots and minima for Brent's methods, with tolerances that do not depend on units. */
public final class Roots {
  private static final int EVALUATIONS = 10_000;
  private static final double SCAN_STEP = Math.sqrt(2);

  private Roots() {}

  /** The root between two points where the function's signs differ, to 1e-14 relative. */
  public static double between(UnivariateFunction function, double from, double to) {
    return new BrentSolver(1e-14, Double.MIN_NORMAL, 0).solve(EVALUATIONS, function, from, to);
  }

  /**
   * The one positive root of a function that falls to below 0; 0 if it is not positive at 0.
   *
   * @param guess any positive number; a good one saves time
   */
  public static double ofFalling(UnivariateFunction function, double guess) {
    if (!(function.value(0) > 0)) {
      return 0;
    }
    double from = 0;
    double to = Require.positive("the start of a search", guess);
    while (function.value(to) > 0) {
      from = to;
      to = Require.finite("a root", 4 * to);
    }
    return between(function, from, to);
  }

  /**
   * The smallest positive root of a function that is smooth in log x and ends below 0; 0 if it is
   * not positive at 0. Every dip between the steps of the scan is searched for a pair of roots.
   *
   * @param start a positive point up to which the function is as good as linear
   */
  public static double smallest(UnivariateFunction function, double start) {
    double last = 0;
    double lastValue = function.value(0);
    if (!(lastValue > 0)) {
      return 0;
    }
    double earlier = 0;
    double earlierValue = lastValue;
    for (double x = Require.positive("the start of a search", start); ; x *= SCAN_STEP) {
      double value = function.value(Require.finite("a root", x));
      if (value <= 0) {
        return between(function, last, x);
      }
      if (lastValue < earlierValue && lastValue < value) {
        UnivariatePointValuePair dip = minimum(function, earlier, x);
        if (dip.getValue() <= 0) {
          return between(function, earlier, dip.getPoint());
        }
      }
      earlier = last;
      earlierValue = lastValue;
      last = x;
      lastValue = value;
    }
  }

  /** The least value of a function with one dip between two different points. */
  public static UnivariatePointValuePair minimum(
      UnivariateFunction function, double from, double to) {
    return new BrentOptimizer(1e-10, 1e-12 * (to - from))
        .optimize(
            new MaxEval(EVALUATIONS),
            new UnivariateObjectiveFunction(function),
            GoalType.MINIMIZE,
            new SearchInterval(from, to));
  }
}
