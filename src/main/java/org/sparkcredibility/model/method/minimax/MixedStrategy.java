package org.sparkcredibility.model.method.minimax;

import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.sparkcredibility.numerics.Roots;

/**
 * Minimises the worst-case risk through its dual: nature's least favourable mixture of pairs of
 * corners, against which the Bayes rule is minimax whether or not there is a pure saddle point.
 *
 * <p>Each step moves weight from the pair in use with the least risk to the pair with the most. The
 * gap between those two risks bounds how far the rule is from minimax.
 */
final class MixedStrategy {
  private static final int STEPS = 20_000;
  private static final double GAP = 1e-11;

  private final Rule.Form form;
  private final double volume;
  private final List<Moments> counts;
  private final List<Moments> sizes;
  private final Population[] populations;
  private final double[] weights;

  MixedStrategy(Game game, double volume) {
    this.form = game.form();
    this.volume = volume;
    counts = game.counts().corners();
    sizes = game.sizes().corners();
    weights = new double[counts.size() * sizes.size()];
    populations = new Population[weights.length];
    for (int k = 0; k < weights.length; k++) {
      populations[k] = Population.of(count(k), size(k));
    }
    weights[weights.length - 1] = 1;
  }

  /** The least favourable population. */
  Population optimise() {
    Population best = population();
    double leastWorst = Double.POSITIVE_INFINITY;
    for (int step = 0; step < STEPS; step++) {
      Population population = population();
      Rule rule = population.bayesRule(form, volume);
      int worst = 0;
      int mildest = 0;
      double most = Double.NEGATIVE_INFINITY;
      double least = Double.POSITIVE_INFINITY;
      for (int k = 0; k < weights.length; k++) {
        double risk = risk(rule, k);
        if (risk > most) {
          most = risk;
          worst = k;
        }
        if (weights[k] > 0 && risk < least) {
          least = risk;
          mildest = k;
        }
      }
      if (most < leastWorst) {
        leastWorst = most;
        best = population;
      }
      if (most - least <= GAP * most || !shift(mildest, worst)) {
        break;
      }
    }
    return best;
  }

  /** The structure of the counts under the mixture. */
  Moments counts() {
    return marginal(this::count);
  }

  Moments sizes() {
    return marginal(this::size);
  }

  /** Moves weight until the two pairs have equal risk or one has none; false if none moved. */
  private boolean shift(int from, int to) {
    double before = weights[from];
    double both = before + weights[to];
    UnivariateFunction advantage =
        left -> {
          weights[from] = left;
          weights[to] = both - left;
          Rule rule = population().bayesRule(form, volume);
          return risk(rule, to) - risk(rule, from);
        };
    if (advantage.value(before) <= 0) {
      return false;
    }
    if (advantage.value(0) < 0) {
      weights[from] = Roots.between(advantage, 0, before);
      weights[to] = both - weights[from];
    }
    return weights[from] != before;
  }

  private Population population() {
    Population mixture = populations[0];
    double total = 0;
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] > 0) {
        mixture =
            total == 0
                ? populations[k]
                : mixture.mixedWith(populations[k], weights[k] / (total + weights[k]));
        total += weights[k];
      }
    }
    return mixture;
  }

  private Moments marginal(IntFunction<Moments> side) {
    Moments mixture = side.apply(0);
    double total = 0;
    for (int k = 0; k < weights.length; k++) {
      if (weights[k] > 0) {
        total += weights[k];
        mixture = mixture.mixedWith(side.apply(k), weights[k] / total);
      }
    }
    return mixture;
  }

  private double risk(Rule rule, int pair) {
    return rule.risk(count(pair), size(pair), volume);
  }

  private Moments count(int pair) {
    return counts.get(pair / sizes.size());
  }

  private Moments size(int pair) {
    return sizes.get(pair % sizes.size());
  }
}
