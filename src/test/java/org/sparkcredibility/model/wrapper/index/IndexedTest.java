package org.sparkcredibility.model.wrapper.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.Examples;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.Panels;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.method.evolutionary.Drift;
import org.sparkcredibility.model.time.Period;

class IndexedTest {
  private static final String WALK = "index.method = walk, between = unbiased, ";
  private static final List<History> LEVEL =
      Panels.drifting(1, 200, 6, 0.4, new Drift(20, 2, 4, 1, 0));
  private static final List<History> RISING = Panels.atLevels(LEVEL, time -> Math.pow(1.1, time));

  private static double[] index(Solution solution) {
    return solution.table("index").stream().mapToDouble(row -> row.required("index")).toArray();
  }

  private static History rescaled(History each, double[] index) {
    IntToDoubleFunction level = i -> index[(int) each.period(i).position() - 1];
    return each.with(
        Panels.column(each, i -> each.volume(i) * level.applyAsDouble(i)),
        Panels.column(each, i -> each.ratio(i) / level.applyAsDouble(i)));
  }

  /** The plain iteration from an index of 1. */
  private static double[] directIndex(List<History> contracts, int periods) {
    double[] index = DoubleStream.generate(() -> 1).limit(periods).toArray();
    for (int round = 0; round < 500; round++) {
      List<History> seen = contracts.stream().map(each -> rescaled(each, index)).toList();
      Structure structure = Panels.directStructure(seen);
      double[][] sums = new double[3][periods];
      for (int j = 0; j < contracts.size(); j++) {
        History each = contracts.get(j);
        for (int i = 0; i < each.observations(); i++) {
          int t = (int) each.period(i).position() - 1;
          sums[0][t] += each.volume(i);
          sums[1][t] += each.volume(i) * each.ratio(i);
          sums[2][t] +=
              each.volume(i) * structure.premium(seen.get(j).volume(), seen.get(j).mean());
        }
      }
      double mean =
          IntStream.range(0, periods).mapToDouble(t -> sums[0][t] * sums[1][t] / sums[2][t]).sum()
              / DoubleStream.of(sums[0]).sum();
      Arrays.setAll(index, t -> sums[1][t] / sums[2][t] / mean);
    }
    return index;
  }

  @Test
  void theIndexIsTheFixedPointOfThePlainIteration() {
    assertThat(index(fit(WALK, RISING))).containsExactly(directIndex(RISING, 6), within(1e-6));
  }

  @Test
  void soItIsWithTooManyPeriodsForNewtonsMatrix() {
    List<History> daily = Panels.drifting(2, 6, 450, 0.2, new Drift(10, 0.2, 1, 1, 0));
    assertThat(index(fit(WALK, daily))).containsExactly(directIndex(daily, 450), within(1e-5));
  }

  @Test
  void aChangingMixOfContractsDoesNotMoveIt() {
    // Each contract stays for three periods, and those that come later are worse.
    SplittableRandom random = new SplittableRandom(3);
    List<History> contracts = new ArrayList<>();
    for (int j = 0; j < 1200; j++) {
      int first = 1 + j % 6;
      double rate = first * random.nextDouble(0.8, 1.2);
      contracts.add(
          Panels.history(
              j,
              new int[] {first, first + 1, first + 2},
              new double[] {1, 1, 1},
              DoubleStream.generate(() -> rate + 0.02 * random.nextGaussian()).limit(3).toArray()));
    }
    assertThat(index(fit(WALK, contracts)))
        .containsExactly(new double[] {1, 1, 1, 1, 1, 1, 1, 1}, within(0.01));
    assertThat(InMemory.passes(method(WALK), contracts)).isLessThanOrEqualTo(12);
  }

  @Test
  void anyMethodRunsOnTheRescaledVolumesAndIsScaledByTheForecast() {
    for (String name :
        List.of(
            "buhlmann-straub",
            "trimmed-ratios",
            "minimax",
            "limited-translation",
            "power-mean",
            "limited-fluctuation",
            "hierarchical, hierarchy.levels = [half]")) {
      Solution indexed = fit(WALK + "method = " + name, RISING);
      List<History> seen = RISING.stream().map(each -> rescaled(each, index(indexed))).toList();
      Solution inner = fit("between = unbiased, method = " + name, seen);
      close(
          premium(indexed, RISING.get(1)),
          parameter(indexed, "next_index") * premium(inner, seen.get(1)),
          1e-9);
    }
  }

  @Test
  void aWalkStaysAtTheLatestLevelAndATrendGoesOn() {
    double latest = index(fit(WALK, RISING))[5];
    close(parameter(fit(WALK, RISING), "next_index"), latest, 0.01);
    close(parameter(fit("index.method = trend", RISING), "next_index"), 1.1 * latest, 0.02);
    Solution stated = fit("index.growth = 0.3", RISING);
    close(parameter(stated, "next_index"), 1.3 * latest, 0.02);
    close(
        stated.formula().price(RISING.get(0), Period.of(9)).premium(),
        1.69 * premium(stated, RISING.get(0)),
        1e-12);
  }

  @Test
  void aLaterPeriodIsTakenAtItsForecast() {
    Solution solution =
        fit(
            "index.growth = 0.1, known { collective-mean = 10, within-variance = 2, between-variance = 4 }",
            RISING);
    double next = parameter(solution, "next_index");
    History later = Panels.history(0, new int[] {7}, new double[] {3}, new double[] {20});
    double credibility = 3 * next / (3 * next + 0.5);
    PremiumFormula formula = solution.formula().scoring(InMemory.timeline(List.of(later)));
    close(
        formula.price(later).premium(),
        (credibility * 20 / next + (1 - credibility) * 10) * next * 1.1,
        1e-12);
    close(formula.price(Examples.NO_EXPERIENCE).premium(), 10 * next * 1.1, 1e-12);
  }

  @Test
  void aPeriodWithoutLossesLeavesThePremiumsUnindexed() {
    List<History> contracts = Panels.atLevels(LEVEL, time -> time == 4 ? 0 : 1);
    Solution solution = fit(WALK, contracts);
    assertThat(solution.warnings())
        .anyMatch(text -> text.contains("no period index") && text.contains("period 4"));
    assertThat(solution.table("index")).isEmpty();
    close(
        premium(solution, contracts.get(0)),
        premium(fit("between = unbiased", contracts), contracts.get(0)),
        1e-12);
  }

  @Test
  void threePeriodsGiveNoTrend() {
    Solution solution =
        fit(
            "index.method = trend",
            RISING.stream().map(each -> each.within(period -> period.position() < 4)).toList());
    assertThat(parameter(solution, "index_growth")).isZero();
    assertThat(solution.warnings()).anyMatch(text -> text.contains("needs 4 periods"));
  }

  @Test
  void aMethodWithItsOwnTrendRefusesIt() {
    assertThatThrownBy(() -> method(WALK + "method = regression"))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContainingAll("model.index", "regression", "trend");
  }

  @Test
  void aThinPeriodThatHappensToBeCheapHardlyCounts() {
    List<History> contracts = new ArrayList<>(Panels.rareClaims(1, 400, 4, 2));
    double before = Examples.balance(fit(WALK, contracts), contracts);
    for (int j = 0; j < 10; j++) {
      contracts.add(Panels.history(400 + j, new int[] {5}, new double[] {0.05}, new double[] {40}));
    }
    close(Examples.balance(fit(WALK, contracts), contracts), before, 0.03);
  }
}
