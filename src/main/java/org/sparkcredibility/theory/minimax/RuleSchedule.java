package org.sparkcredibility.theory.minimax;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A game's minimax rule for every volume, so that no contract has to solve the game itself.
 *
 * <p>Rules are interpolated in {@code P / (P + halfway)}, in which they are nearly linear. An
 * interval is halved until the rule at its middle has a worst case within 1e-6 of the least.
 *
 * @param halfway about the volume that earns a credibility of one half
 */
public record RuleSchedule(double halfway, List<Knot> knots) implements Serializable {
  private static final double EXCESS = 1e-6;
  private static final double WIDEST = 1.0 / 16;
  private static final double NARROWEST = 0x1p-30;

  /** The minimax rule at one place between 0, for no volume, and 1, for an infinite one. */
  public record Knot(double place, Rule rule) implements Serializable {}

  public static RuleSchedule of(Game game) {
    double a = game.minimax(1).a();
    double halfway = a > 0 && a < 1 ? (1 - a) / a : 1;
    Knot first = new Knot(0, game.minimax(0));
    List<Knot> knots = new ArrayList<>(List.of(first));
    refine(game, halfway, first, new Knot(1, new Rule(1, 0, 0)), knots);
    return new RuleSchedule(halfway, List.copyOf(knots));
  }

  /** Adds the knots after {@code from}, up to and including {@code to}. */
  private static void refine(Game game, double halfway, Knot from, Knot to, List<Knot> knots) {
    double width = to.place - from.place;
    double place = from.place + width / 2;
    double volume = halfway * place / (1 - place);
    Knot middle = new Knot(place, game.minimax(volume));
    double least = game.worstCase(middle.rule, volume);
    boolean close = game.worstCase(from.rule.toward(to.rule, 0.5), volume) <= least * (1 + EXCESS);
    if (width <= NARROWEST || (width <= WIDEST && (close || least == 0))) {
      knots.add(middle);
      knots.add(to);
    } else {
      refine(game, halfway, from, middle, knots);
      refine(game, halfway, middle, to, knots);
    }
  }

  public Rule at(double volume) {
    double place = volume / (volume + halfway);
    int low = 0;
    int high = knots.size() - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (knots.get(middle).place <= place) {
        low = middle;
      } else {
        high = middle;
      }
    }
    Knot from = knots.get(low);
    Knot to = knots.get(high);
    return from.rule.toward(to.rule, (place - from.place) / (to.place - from.place));
  }
}
