package org.sparkcredibility.model.method.evolutionary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.model.AdjustedHistories;
import org.sparkcredibility.model.Examples;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Panels;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.text.Display;

class EvolutionaryTest {
  private static final String WHOLE = "method = evolutionary, ";
  private static final String BARE = WHOLE + "evolutionary.cap = none, index.method = none, ";
  private static final Drift TRUTH = new Drift(10, 2, 1, 0.8, 0.3);
  private static final String STATED =
      "known { collective-mean = 10, within-variance = 2, between-variance = 1 }, evolutionary { persistence = 0.8, shock-variance = 0.3 }";
  private static final List<History> RAGGED = Panels.drifting(1, 60, 7, 0.3, TRUTH);

  private static Drift drift(Solution solution) {
    return new Drift(
        parameter(solution, "collective_mean"),
        parameter(solution, "within_variance"),
        parameter(solution, "between_variance"),
        parameter(solution, "persistence"),
        parameter(solution, "shock_variance"));
  }

  private static void same(Price actual, Price expected) {
    close(actual.premium(), expected.premium(), 1e-11);
    close(actual.credibility(), expected.credibility(), 1e-11);
    close(actual.standardError(), expected.standardError(), 1e-11);
  }

  @Test
  void theFilterIsTheMatrixFormulaAcrossGaps() {
    PremiumFormula formula = fit(BARE + STATED, RAGGED).formula();
    for (History contract : RAGGED) {
      same(formula.price(contract), MatrixFormula.price(TRUTH, contract, 8));
      same(formula.price(contract, Period.of(11)), MatrixFormula.price(TRUTH, contract, 11));
      assertThat(
              TRUTH.weights(
                  Panels.column(contract, i -> contract.period(i).position()),
                  Panels.column(contract, contract::volume),
                  i -> 1,
                  8))
          .containsExactly(MatrixFormula.weights(TRUTH, contract, 8).toArray(), within(1e-12));
    }
    same(formula.price(Examples.NO_EXPERIENCE), Price.of(0, 10).withStandardError(1));
  }

  @Test
  void aPeriodThatNoContractHasStillCounts() {
    List<History> gapped =
        RAGGED.stream()
            .map(each -> each.within(period -> period.position() != 5))
            .filter(each -> each.observations() > 0)
            .toList();
    same(
        fit(BARE + STATED, gapped).formula().price(gapped.get(0)),
        MatrixFormula.price(TRUTH, gapped.get(0), 8));
  }

  @Test
  void laterPeriodsMoveEveryContractsPremiumOn() {
    List<History> longer = Panels.drifting(2, 20, 9, 0.4, TRUTH);
    PremiumFormula formula =
        fit(BARE + STATED, RAGGED).formula().scoring(InMemory.timeline(longer));
    longer.forEach(each -> same(formula.price(each), MatrixFormula.price(TRUTH, each, 10)));
  }

  @Test
  void withoutDriftOrShocksItIsBuhlmannStraub() {
    String known = "known { collective-mean = 10, within-variance = 2, between-variance = 1 }";
    Solution lasting =
        fit(BARE + known + ", evolutionary { persistence = 1, shock-variance = 0 }", RAGGED);
    Solution plain = fit(known, RAGGED);
    RAGGED.forEach(each -> same(lasting.formula().price(each), plain.formula().price(each)));
    // The most likely mean is then the credibility-weighted one.
    String variances = "known { within-variance = 2, between-variance = 1 }";
    close(
        parameter(
            fit(
                BARE + variances + ", evolutionary { persistence = 1, shock-variance = 0 }",
                RAGGED),
            "collective_mean"),
        parameter(fit(variances, RAGGED), "collective_mean"),
        1e-11);
  }

  @Test
  void noPointNearTheEstimateIsMoreLikely() {
    List<Drift> truths =
        List.of(
            TRUTH,
            new Drift(10, 2, 1, 1, 0),
            new Drift(10, 0, 1, 0.5, 1),
            new Drift(10, 0.01, 4, 0.97, 0));
    for (int seed = 0; seed < 12; seed++) {
      Drift truth = truths.get(seed % truths.size());
      List<History> contracts = Panels.drifting(seed, 30, 6, 0.2, truth);
      Solution solution = fit(BARE, contracts);
      assertThat(solution.warnings()).noneMatch(text -> text.contains("converge"));
      double found = MatrixFormula.deviance(drift(solution), contracts);
      assertThat(found).isLessThan(simplexSearch(drift(solution), contracts) + 1e-3);
      assertThat(found).isLessThan(MatrixFormula.deviance(truth, contracts));
    }
  }

  private static double simplexSearch(Drift from, List<History> contracts) {
    double[] start = {
      from.collectiveMean(),
      Math.sqrt(from.withinVariance()),
      Math.sqrt(from.betweenVariance()),
      Math.acos(Math.sqrt(from.persistence())),
      Math.sqrt(from.shockVariance())
    };
    return new SimplexOptimizer(1e-9, 1e-7)
        .optimize(
            new MaxEval(20_000),
            new ObjectiveFunction(
                x ->
                    MatrixFormula.deviance(
                        new Drift(
                            x[0],
                            x[1] * x[1],
                            x[2] * x[2],
                            Math.pow(Math.cos(x[3]), 2),
                            x[4] * x[4]),
                        contracts)),
            GoalType.MINIMIZE,
            new InitialGuess(start),
            new NelderMeadSimplex(5, 0.1))
        .getValue();
  }

  @Test
  void statedParametersStayAndTheRestAreEstimated() {
    Solution solution = fit(BARE + "known.k = 4, evolutionary.persistence = 0.6", RAGGED);
    Drift found = drift(solution);
    assertThat(found.persistence()).isEqualTo(0.6);
    close(found.withinVariance() / found.betweenVariance(), 4, 1e-12);
    for (double factor : new double[] {0.99, 1.01}) {
      Drift other =
          new Drift(
              found.collectiveMean(),
              factor * found.withinVariance(),
              factor * found.betweenVariance(),
              0.6,
              found.shockVariance());
      assertThat(MatrixFormula.deviance(other, RAGGED))
          .isGreaterThan(MatrixFormula.deviance(found, RAGGED));
    }
  }

  @Test
  void aLargeSimulationsParametersAreRecoveredInFewPasses() {
    List<History> contracts = Panels.drifting(3, 110_000, 10, 0.05, TRUTH);
    Method method = Examples.method(WHOLE + "evolutionary.cap = 6");
    assertThat(InMemory.passes(method, contracts)).isLessThanOrEqualTo(11);
    Drift found = drift(fit(BARE, contracts));
    close(found.collectiveMean(), 10, 0.002);
    close(found.withinVariance(), 2, 0.02);
    close(found.betweenVariance(), 1, 0.02);
    close(found.persistence(), 0.8, 0.01);
    close(found.shockVariance(), 0.3, 0.05);
  }

  @Test
  void theUnitsOfMoneyAndVolumeDoNotMatter() {
    List<History> rescaled =
        RAGGED.stream()
            .map(
                each ->
                    each.with(
                        Panels.column(each, i -> each.volume(i) * 1e9),
                        Panels.column(each, i -> each.ratio(i) * 1e-7)))
            .toList();
    close(
        premium(fit(WHOLE, rescaled), rescaled.get(0)),
        1e-7 * premium(fit(WHOLE, RAGGED), RAGGED.get(0)),
        1e-6);
  }

  @Test
  void capsThenIndexThenFilterThenLoading() {
    SplittableRandom random = new SplittableRandom(4);
    List<History> raw =
        Panels.atLevels(RAGGED, time -> (1 + time / 20) * (random.nextInt(30) == 0 ? 4 : 1));
    List<History> capped = raw;
    for (int round = 0; round < 3; round++) {
      Structure structure = Panels.directStructure(capped);
      List<History> next = new ArrayList<>();
      for (int j = 0; j < raw.size(); j++) {
        History original = raw.get(j);
        double premium = structure.premium(original.volume(), capped.get(j).mean());
        next.add(
            original.with(
                Panels.column(original, original::volume),
                Panels.column(
                    original,
                    i ->
                        Math.min(
                            original.ratio(i),
                            premium
                                + 3
                                    * Math.sqrt(
                                        structure.withinVariance() / original.volume(i)
                                            + structure.betweenVariance())))));
      }
      capped = next;
    }

    Solution whole = fit(WHOLE + "between = unbiased", raw);
    Solution onCapped = fit(WHOLE + "between = unbiased, evolutionary.cap = none", capped);
    double covered = 0;
    for (History each : capped) {
      IntToDoubleFunction level =
          i -> onCapped.table("index").get((int) each.period(i).position() - 1).required("index");
      History indexed =
          each.with(
              Panels.column(each, i -> each.volume(i) * level.applyAsDouble(i)),
              Panels.column(each, i -> each.ratio(i) / level.applyAsDouble(i)));
      for (int i = 0; i < each.observations(); i++) {
        double now = each.period(i).position();
        covered +=
            indexed.volume(i)
                * MatrixFormula.price(
                        drift(onCapped), indexed.within(period -> period.position() <= now), now)
                    .premium();
      }
    }
    double loading = Panels.sum(raw, each -> each.volume() * each.mean()) / covered;
    assertThat(loading).isGreaterThan(1.01);
    close(parameter(whole, "cap_loading"), loading, 1e-5);
    for (int j = 0; j < raw.size(); j++) {
      close(premium(whole, raw.get(j)), loading * premium(onCapped, capped.get(j)), 1e-5);
      assertThat(InMemory.arithmetic(whole.formula(), raw.get(j)))
          .last()
          .asString()
          .endsWith("= " + Display.of(premium(whole, raw.get(j))));
    }
    close(
        Examples.method(WHOLE).collectivePremium(whole.parameters()),
        premium(whole, Examples.NO_EXPERIENCE),
        1e-12);
  }

  @Test
  void twoPeriodsCannotShowDrift() {
    Solution solution = fit(WHOLE, Panels.drifting(5, 50, 2, 0, TRUTH));
    assertThat(drift(solution).persistence()).isEqualTo(1);
    assertThat(drift(solution).shockVariance()).isZero();
    assertThat(solution.warnings()).anyMatch(text -> text.contains("fewer than three periods"));
  }

  @Test
  void anEstimateOnItsBoundaryIsReported() {
    // Each contract alternates about its own level, which no positive drift or shock explains.
    List<History> steady =
        IntStream.range(0, 20)
            .mapToObj(j -> Examples.unitVolumes(j, j + 1, j + 2, j + 1, j + 2))
            .toList();
    assertThat(String.join(" ", fit(BARE, steady).warnings()))
        .contains("persistence is estimated as 1", "All volumes are equal");
    List<History> alike =
        IntStream.range(0, 20)
            .mapToObj(j -> Examples.unitVolumes(j, 1 + j % 2, 2 - j % 2, 1 + j % 2, 2 - j % 2))
            .toList();
    Solution solution = fit(BARE, alike);
    assertThat(solution.warnings()).anyMatch(text -> text.contains("credibility 0"));
    close(premium(solution, alike.get(0)), 1.5, 1e-9);
  }

  @Test
  void dataWithoutNoiseOrLossesIsPriced() {
    List<History> exact =
        IntStream.range(1, 30).mapToObj(j -> Examples.unitVolumes(j, j, j, j)).toList();
    close(premium(fit(WHOLE, exact), exact.get(1)), 2, 1e-9);
    List<History> growing = Panels.atLevels(exact, time -> time);
    close(premium(fit(WHOLE, growing), growing.get(1)), 6, 1e-6);
    List<History> lossless = Panels.atLevels(exact, time -> 0);
    assertThat(premium(fit(WHOLE, lossless), lossless.get(0))).isZero();
  }

  @Test
  void tinyPortfoliosAllGetFinitePremiums() {
    for (int seed = 0; seed < 300; seed++) {
      List<History> tiny =
          Panels.drifting(seed, 2 + seed % 3, 3 + seed % 2, seed % 5 == 0 ? 0.3 : 0, TRUTH);
      if (InMemory.run(Examples.method(WHOLE), tiny) instanceof Solution solution) {
        tiny.forEach(each -> assertThat(premium(solution, each)).isBetween(0.0, 30.0));
      } else {
        assertThat(tiny).hasSize(1);
      }
    }
  }

  @Test
  void rareClaimsAreCoveredInFull() {
    List<History> contracts = Panels.rareClaims(6, 3000, 5, 0.1);
    assertThat(Examples.balance(fit(WHOLE + "index.method = none", contracts), contracts))
        .isBetween(0.98, 1.02);
  }

  @Test
  void chanceAloneDoesNotMoveTheLevelOfASmallPortfolio() {
    List<Double> shares = new ArrayList<>();
    for (int seed = 0; seed < 100; seed++) {
      List<History> contracts = Panels.rareClaims(seed, 30, 5, 0.3);
      shares.add(Examples.balance(fit(WHOLE, contracts), contracts));
    }
    assertThat(shares).allMatch(share -> share > 0.6 && share < 1.6);
    assertThat(shares.stream().filter(share -> Math.abs(share - 1) < 0.1).count())
        .isGreaterThan(85);
  }

  @Test
  void anImmatureObservationHasTheNoiseOfItsUndevelopedShare() {
    History whole = Examples.unitVolumes(0, 14, 7);
    History immature =
        AdjustedHistories.of(whole, new double[] {1, 4}, new double[] {1, 1}, new double[] {1, 1});
    // v / P + shock / h + w (1 / h - 1) with P = h = 1/4 is the noise of this mature volume.
    double volume = 2 / (2 * 4 + 0.3 * 4 + 1 * 3 - 0.3);
    same(
        fit(BARE + STATED, RAGGED).formula().price(immature),
        MatrixFormula.price(TRUTH, whole.with(new double[] {1, volume}, new double[] {14, 28}), 8));
  }
}
