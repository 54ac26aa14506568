package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A game's minimax rule for every volume, so that no contract has to solve the game itself.
 *
 * <p>A contract gets the Bayes rule against nature's least favourable population, interpolated
 * between knots. That is exact wherever nature's choice stays the same. Elsewhere an interval is
 * halved until the worst case at its middle exceeds the least by at most 1e-6 of it, plus 1e-9 of
 * the worst case without experience.
 */
record RuleSchedule(Rule.Form form, List<Knot> knots) implements Serializable {
  private static final double EXCESS = 1e-6;
  private static final double NEGLIGIBLE = 1e-9;
  private static final double FARTHEST = 0x1p100;
  private static final int HALVINGS = 12;

  /** Nature's choice at one volume. */
  public record Knot(double volume, Population population) implements Serializable {}

  public static RuleSchedule of(Game game) {
    double blind = leastWorstCase(game, 0);
    // The knots span the volumes from where experience starts to help to where it leaves no risk.
    double volume = 1;
    while (volume > 1 / FARTHEST && leastWorstCase(game, volume) < blind * (1 - EXCESS)) {
      volume /= 2;
    }
    List<Knot> knots = new ArrayList<>(List.of(knot(game, 0), knot(game, volume)));
    while (volume < FARTHEST && leastWorstCase(game, volume) > NEGLIGIBLE * blind) {
      volume *= 2;
      extend(knots, knot(game, volume), game, NEGLIGIBLE * blind, HALVINGS);
    }
    return new RuleSchedule(game.form(), List.copyOf(knots));
  }

  private static double leastWorstCase(Game game, double volume) {
    return game.worstCase(game.minimax(volume), volume);
  }

  private static Knot knot(Game game, double volume) {
    return new Knot(volume, new MixedStrategy(game, volume).optimise());
  }

  /** Appends a knot, and before it as many as interpolation needs to meet the tolerance. */
  private static void extend(List<Knot> knots, Knot to, Game game, double slack, int halvings) {
    Knot from = knots.get(knots.size() - 1);
    Knot middle = knot(game, (from.volume + to.volume) / 2);
    Rule best = middle.population.bayesRule(game.form(), middle.volume);
    Rule guess =
        from.population.mixedWith(to.population, 0.5).bayesRule(game.form(), middle.volume);
    double allowed = game.worstCase(best, middle.volume) * (1 + EXCESS) + slack;
    if (halvings > 0 && game.worstCase(guess, middle.volume) > allowed) {
      extend(knots, middle, game, slack, halvings - 1);
      extend(knots, to, game, slack, halvings - 1);
    } else if (from.population.equals(to.population)
        && knots.get(knots.size() - 2).population.equals(to.population)) {
      knots.set(knots.size() - 1, to);
    } else {
      knots.add(to);
    }
  }

  public Rule at(double volume) {
    int low = 0;
    int high = knots.size() - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (knots.get(middle).volume <= volume) {
        low = middle;
      } else {
        high = middle;
      }
    }
    Knot from = knots.get(low);
    Knot to = knots.get(high);
    double share = Math.min((volume - from.volume) / (to.volume - from.volume), 1);
    return from.population.mixedWith(to.population, share).bayesRule(form, volume);
  }
}
