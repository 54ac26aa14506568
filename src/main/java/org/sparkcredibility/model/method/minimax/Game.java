package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.sparkcredibility.numerics.Roots;

/**
 * Nature picks independent structure functions for counts and sizes from two sets, the actuary a
 * rule, and the actuary loses the rule's risk (Marazzi 1976, case 5 and section 3).
 */
public record Game(Rule.Form form, StructureSet counts, StructureSet sizes)
    implements Serializable {
  private static final int GRID = 32;

  /** A choice of nature, with the best rule against it and that rule's risk there. */
  public record Pair(Moments counts, Moments sizes, Rule rule, double risk) {}

  /**
   * The game's solution for one volume.
   *
   * @param control the greatest risk of the least favourable pair's own rule
   * @param minimax the rule with the least worst-case risk, whether or not the control holds
   */
  public record Outcome(Pair leastFavourable, double control, Rule minimax, double worstCase) {

    /** Whether the control of section 5 holds, so that the pair's own rule is minimax. */
    public boolean saddlePoint() {
      return control <= leastFavourable.risk * (1 + 1e-6);
    }
  }

  /** The greatest risk of a rule. It is linear in either structure, so it lies at two corners. */
  public double worstCase(Rule rule, double volume) {
    double worst = 0;
    for (Moments count : counts.corners()) {
      for (Moments size : sizes.corners()) {
        worst = Math.max(worst, rule.risk(count, size, volume));
      }
    }
    return worst;
  }

  /** The rule with the least {@link #worstCase}. */
  public Rule minimax(double volume) {
    return new MixedStrategy(this, volume).optimise().bayesRule(form, volume);
  }

  /** The actuary's best answer to a known choice of nature: an entry of the paper's MIN. */
  public Pair answer(Moments count, Moments size, double volume) {
    Rule rule = Population.of(count, size).bayesRule(form, volume);
    return new Pair(count, size, rule, rule.risk(count, size, volume));
  }

  /** Solves the game by the paper's route (sections 4 and 5), and directly. */
  public Outcome solve(double volume) {
    MixedStrategy nature = new MixedStrategy(this, volume);
    Rule minimax = nature.optimise().bayesRule(form, volume);
    Pair onFrontiers = searchFrontiers(volume);
    // A mixture of sets with different variance relations can be worst inside its frontier.
    Pair marginal = answer(nature.counts(), nature.sizes(), volume);
    Pair pair = marginal.risk > onFrontiers.risk * (1 - 1e-12) ? marginal : onFrontiers;
    return new Outcome(pair, worstCase(pair.rule, volume), minimax, worstCase(minimax, volume));
  }

  private Pair searchFrontiers(double volume) {
    List<Moments> frontier = counts.frontier();
    List<Moments> ofSizes = sizes.frontier();
    double mean =
        argMax(frontier, GRID, m -> worstSizes(StructureSet.at(frontier, m), ofSizes, volume).risk);
    return worstSizes(StructureSet.at(frontier, mean), ofSizes, volume);
  }

  /** For fixed counts the least risk is concave in the sizes' structure, so it needs no grid. */
  private Pair worstSizes(Moments count, List<Moments> frontier, double volume) {
    double mean =
        argMax(frontier, 1, m -> answer(count, StructureSet.at(frontier, m), volume).risk);
    return answer(count, StructureSet.at(frontier, mean), volume);
  }

  /** The best of the break points, a grid, and a search around the grid's best point. */
  private static double argMax(List<Moments> frontier, int steps, DoubleUnaryOperator risk) {
    double from = frontier.get(0).mean();
    double to = frontier.get(frontier.size() - 1).mean();
    if (frontier.size() == 1) {
      return from;
    }
    double step = (to - from) / steps;
    double best = from;
    for (int i = 1; i < steps; i++) {
      best = better(best, from + i * step, risk);
    }
    for (Moments corner : frontier) {
      best = better(best, corner.mean(), risk);
    }
    double near =
        Roots.minimum(
                m -> -risk.applyAsDouble(m), Math.max(from, best - step), Math.min(to, best + step))
            .getPoint();
    return better(best, near, risk);
  }

  private static double better(double one, double other, DoubleUnaryOperator risk) {
    return risk.applyAsDouble(other) > risk.applyAsDouble(one) ? other : one;
  }
}
