package org.sparkcredibility.numerics;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Speeds up an iteration {@code x = x + step(x)} by mixing its latest few results so that their
 * steps cancel (Walker and Ni 2011).
 */
public final class AndersonMixing {
  private static final int DEPTH = 6;

  private final Deque<double[]> steps = new ArrayDeque<>();
  private final Deque<double[]> results = new ArrayDeque<>();

  public void forget() {
    steps.clear();
    results.clear();
  }

  /** The point to try next. */
  public double[] next(double[] point, double[] step) {
    double[] result = new double[point.length];
    Arrays.setAll(result, i -> point[i] + step[i]);
    List<double[]> earlier = List.copyOf(steps);
    double[] normal = new double[SemidefiniteCholesky.at(earlier.size(), 0)];
    double[] right = new double[earlier.size()];
    for (int a = 0; a < earlier.size(); a++) {
      for (int b = 0; b <= a; b++) {
        normal[SemidefiniteCholesky.at(a, b)] = dotOfChanges(step, earlier.get(a), earlier.get(b));
      }
      right[a] = dotOfChanges(step, earlier.get(a), new double[step.length]);
    }
    double[] weights = new SemidefiniteCholesky(normal, new boolean[right.length]).solve(right);
    double[] mixed = result.clone();
    int a = 0;
    for (double[] other : results) {
      for (int i = 0; i < mixed.length; i++) {
        mixed[i] -= weights[a] * (result[i] - other[i]);
      }
      a++;
    }
    // Mixing minimises the step, so it may move toward a point where steps are small but that is no
    // solution.
    if (IntStream.range(0, step.length).mapToDouble(i -> step[i] * (mixed[i] - point[i])).sum()
        < 0) {
      forget();
      Arrays.setAll(mixed, i -> point[i] + step[i]);
    }
    steps.addFirst(step);
    results.addFirst(result);
    if (steps.size() > DEPTH) {
      steps.removeLast();
      results.removeLast();
    }
    return mixed;
  }

  private static double dotOfChanges(double[] step, double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < step.length; i++) {
      sum += (step[i] - one[i]) * (step[i] - other[i]);
    }
    return sum;
  }
}
