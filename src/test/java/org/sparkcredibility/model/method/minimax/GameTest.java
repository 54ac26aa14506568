package org.sparkcredibility.model.method.minimax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.model.Examples.close;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GameTest {

  /** Mixtures of three points, with any variance relation, in any unit. */
  private static StructureSet anySet(Random random) {
    double unit = Math.pow(10, random.nextInt(-2, 4));
    StructureSet set = anySet(random, unit);
    return random.nextInt(3) == 0 ? set.mixedWith(anySet(random, unit), random.nextDouble()) : set;
  }

  private static StructureSet anySet(Random random, double unit) {
    List<Double> means = random.doubles(3, 0.2 * unit, 3 * unit).boxed().toList();
    return StructureSet.ofPoints(
        means,
        means.stream().map(mean -> mean * mean + unit * unit * random.nextDouble()).toList(),
        new VarianceRelation(
            unit * unit * random.nextDouble(), unit * random.nextDouble(), random.nextDouble()));
  }

  private static Game anyGame(Random random) {
    return new Game(
        random.nextBoolean() ? Rule.Form.AD : Rule.Form.ABD, anySet(random), anySet(random));
  }

  /** A mixture of the corners, with less than their spread and variance. */
  private static Moments inside(StructureSet set, Random random) {
    Moments point = set.corners().get(random.nextInt(set.corners().size()));
    for (Moments corner : set.corners()) {
      point = point.mixedWith(corner, Math.pow(random.nextDouble(), 4));
    }
    double less = Math.pow(random.nextDouble(), 8);
    return new Moments(
        point.mean(),
        point.secondMoment() - less * point.betweenVariance(),
        (1 - less) * point.withinVariance());
  }

  @Property(seed = "7", tries = 300)
  void noStructureExceedsTheWorstCaseAndNoNearbyRuleLowersIt(@ForAll long seed) {
    Random random = new Random(seed);
    Game game = anyGame(random);
    double volume = Math.pow(10, random.nextDouble(-3, 4));
    Game.Outcome outcome = game.solve(volume);
    Rule rule = outcome.minimax();
    double size = game.sizes().corners().get(0).mean();
    double loss = size * game.counts().corners().get(0).mean();
    for (int i = 0; i < 100; i++) {
      assertThat(rule.risk(inside(game.counts(), random), inside(game.sizes(), random), volume))
          .isLessThanOrEqualTo(outcome.worstCase() * (1 + 1e-9));
      double step = Math.pow(10, random.nextDouble(-7, -1));
      Rule nearby =
          new Rule(
              rule.a() + step * random.nextGaussian(),
              game.form() == Rule.Form.AD ? 0 : rule.b() + step * size * random.nextGaussian(),
              rule.d() + step * loss * random.nextGaussian());
      assertThat(game.worstCase(nearby, volume))
          .isGreaterThanOrEqualTo(outcome.worstCase() * (1 - 1e-8));
    }
    assertThat(outcome.worstCase())
        .isBetween(outcome.leastFavourable().risk() * (1 - 1e-8), outcome.control() * (1 + 1e-8));
  }

  @Property(seed = "8", tries = 10)
  void theScheduleIsMinimaxAtEveryVolume(@ForAll long seed) {
    Random random = new Random(seed);
    assertScheduled(anyGame(random), random);
  }

  @Test
  void theScheduleFollowsTheCountsWhenTheSizesAreAllButKnown() {
    StructureSet counts =
        StructureSet.ofPoints(
            List.of(1.0, 3.0), List.of(2.0, 9.5), new Family.Poisson().variance());
    StructureSet sizes =
        StructureSet.ofPoints(List.of(2.0), List.of(4 + 1e-12), new VarianceRelation(4, 0, 0));
    assertScheduled(new Game(Rule.Form.ABD, counts, sizes), new Random(1));
  }

  private static void assertScheduled(Game game, Random random) {
    RuleSchedule schedule = RuleSchedule.of(game);
    for (int i = 0; i < 50; i++) {
      double volume = Math.pow(10, random.nextDouble(-8, 8));
      assertThat(game.worstCase(schedule.at(volume), volume))
          .isLessThan(
              game.worstCase(game.minimax(volume), volume) * (1 + 1e-5)
                  + 1e-8 * game.worstCase(game.minimax(0), 0));
    }
  }

  @Property(seed = "9", tries = 50)
  void oneStructureGivesThePapersCredibilityFormulae(@ForAll long seed) {
    Random random = new Random(seed);
    Moments t = anySet(random).corners().get(0);
    Moments q = anySet(random).corners().get(0);
    StructureSet counts = new StructureSet(List.of(t));
    StructureSet sizes = new StructureSet(List.of(q));
    double mean = t.mean() * q.mean();
    double within = t.mean() * q.withinVariance() + t.withinVariance() * q.secondMoment();
    double between = t.secondMoment() * q.secondMoment() - mean * mean;
    Game.Outcome plain = new Game(Rule.Form.AD, counts, sizes).solve(3);
    double z = 3 * between / (3 * between + within);
    close(plain.minimax().a(), z, 1e-9);
    close(plain.minimax().d(), (1 - z) * mean, 1e-9);
    close(plain.worstCase(), (1 - z) * between, 1e-9);
    assertThat(plain.saddlePoint()).isTrue();

    Rule rule = new Game(Rule.Form.ABD, counts, sizes).minimax(1);
    double signal = t.secondMoment() * q.betweenVariance();
    close(
        rule.a(),
        signal
            / (signal + t.mean() * q.withinVariance() + t.withinVariance() * q.betweenVariance()),
        1e-8);
    close(
        rule.a() + rule.b() / q.mean(),
        t.betweenVariance() / (t.withinVariance() + t.betweenVariance()),
        1e-8);
    close(rule.a() + rule.b() / q.mean() + rule.d() / mean, 1, 1e-8);
  }

  @Test
  void theDirectSolutionBeatsThePairsRuleWhenTheControlFails() {
    // Each side is sure to be 1, or sure to be 3, or a mixture: the loss is 1, 3 or 9.
    StructureSet set =
        StructureSet.ofPoints(List.of(1.0, 3.0), List.of(1.0, 9.0), new VarianceRelation(1, 0, 0));
    Game.Outcome outcome = new Game(Rule.Form.AD, set, set).solve(1e-12);
    // Without experience the middle of 1 and 9 is minimax, and no product has that variance.
    close(outcome.minimax().d(), 5, 1e-9);
    close(outcome.worstCase(), 16, 1e-9);
    assertThat(outcome.saddlePoint()).isFalse();
    assertThat(outcome.control()).isGreaterThan(16.1);
  }
}
