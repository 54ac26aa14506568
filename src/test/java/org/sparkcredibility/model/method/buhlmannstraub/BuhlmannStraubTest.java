package org.sparkcredibility.model.method.buhlmannstraub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sparkcredibility.model.Examples.balance;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.hachemeister;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.normal;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;
import static org.sparkcredibility.model.Examples.unitVolumes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Examples;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.estimation.Structure;

class BuhlmannStraubTest {
  private static final Structure TRUTH = new Structure(10, 4, 1);
  private static final List<String> BETWEEN =
      List.of("unbiased", "bichsel-straub", "quadratic", "two-step", "reml");

  @Test
  void hachemeistersDataGiveThePublishedParameters() {
    // actuar: cm(~state, hachemeister, ratios = ratio.1:ratio.12, weights = weight.1:weight.12),
    // and the same with method = "iterative".
    Solution iterative = fit("", hachemeister(true));
    close(parameter(iterative, "within_variance"), 139120026, 1e-8);
    close(parameter(iterative, "between_variance"), 64366.51, 1e-7);
    close(parameter(iterative, "collective_mean"), 1688.895, 1e-6);
    close(premium(iterative, hachemeister(true).get(0)), 2053.063, 1e-6);
    close(
        parameter(fit("between = unbiased", hachemeister(true)), "between_variance"),
        89638.73,
        1e-7);

    assertThat(iterative.tables().get("estimators").stream().map(row -> row.get("estimator")))
        .containsExactlyElementsOf(BETWEEN);
    List<TableRow> steps = iterative.tables().get("iteration");
    close(steps.get(0).number("between_variance"), 89638.73, 1e-7);
    close(steps.get(steps.size() - 1).number("between_variance"), 64366.51, 1e-5);
    close(steps.get(steps.size() - 1).number("linear_weights"), 64366.51, 1e-5);
  }

  @Property(seed = "2", tries = 10)
  void everyEstimateSolvesItsOwnEquationSummedDirectly(@ForAll long seed) {
    List<History> contracts = normal(seed, 400, TRUTH);
    Solution solution = fit("", contracts);
    double v = parameter(solution, "within_variance");
    double[] w =
        solution.tables().get("estimators").stream()
            .mapToDouble(row -> row.number("between_variance"))
            .toArray();
    close(classOne(contracts, v, p -> p), w[0], 1e-11);
    close(classOne(contracts, v, p -> p / (p * w[1] + v)), w[1], 1e-11);
    close(classOne(contracts, v, p -> Math.pow(p / (p * w[2] + v), 2)), w[2], 1e-11);
    close(classOne(contracts, v, p -> Math.pow(p / (p * w[0] + v), 2)), w[3], 1e-11);

    ToDoubleFunction<History> u = each -> 1 / (w[4] + v / each.volume());
    double total = sum(contracts, u);
    double mean = sum(contracts, each -> u.applyAsDouble(each) * each.mean()) / total;
    close(
        sum(contracts, each -> Math.pow(u.applyAsDouble(each) * (each.mean() - mean), 2)),
        total - sum(contracts, each -> Math.pow(u.applyAsDouble(each), 2)) / total,
        1e-11);
  }

  private static double sum(List<History> contracts, ToDoubleFunction<History> term) {
    return contracts.stream().mapToDouble(term).sum();
  }

  /** Dubey and Gisler (1981), eq. 10. */
  private static double classOne(List<History> contracts, double v, DoubleUnaryOperator weight) {
    double total = sum(contracts, each -> weight.applyAsDouble(each.volume()));
    double mean = sum(contracts, each -> weight.applyAsDouble(each.volume()) * each.mean()) / total;
    double numerator = 0;
    double denominator = 0;
    for (History each : contracts) {
      double a = weight.applyAsDouble(each.volume()) / total;
      numerator += a * (Math.pow(each.mean() - mean, 2) - (1 - a) * v / each.volume());
      denominator += a * (1 - a);
    }
    return numerator / denominator;
  }

  @Property(seed = "3", tries = 15)
  void premiumsBalanceAndFollowOrderUnitShiftAndScale(@ForAll long seed) {
    Random random = new Random(seed);
    String model =
        "between = "
            + BETWEEN.get(random.nextInt(5))
            + ", within = "
            + (random.nextBoolean() ? "pooled" : "per-period");
    List<History> contracts = normal(seed, 2 + random.nextInt(300), TRUTH);
    double unit = Math.pow(10, random.nextDouble(-9, 9));
    double scale = Math.pow(10, random.nextDouble(-9, 9));
    double shift = 1e4 * scale;
    UnaryOperator<History> change =
        each ->
            InMemory.history(
                0,
                IntStream.range(0, each.observations())
                    .mapToDouble(i -> unit * each.volume(i))
                    .toArray(),
                IntStream.range(0, each.observations())
                    .mapToDouble(i -> shift + scale * each.ratio(i))
                    .toArray());
    List<History> changed = new ArrayList<>(contracts.stream().map(change).toList());
    Collections.shuffle(changed, random);

    Solution plain = fit(model, contracts);
    Solution other = fit(model, changed);
    close(balance(plain, contracts), 1, 1e-12);
    for (History each : contracts) {
      close((premium(other, change.apply(each)) - shift) / scale, premium(plain, each), 1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pooled", "per-period"})
  void estimatorsRecoverASimulation(String within) {
    Solution solution = fit("within = " + within, normal(4, 40_000, TRUTH));
    close(parameter(solution, "within_variance"), 4, 0.02);
    for (TableRow row : solution.tables().get("estimators")) {
      close(row.number("between_variance"), 1, 0.06);
      close(row.number("collective_mean"), 10, 0.003);
    }
  }

  @Test
  void aSmallPortfolioAgreesWithHandArithmetic() {
    List<History> contracts = List.of(unitVolumes(1, 1, 3), unitVolumes(2, 5, 7));
    // v = 2, w = 8 - 1, z = 7 / 8, and the mean's variance is 8 / 2.
    Solution solution = fit("", contracts);
    Price price = solution.formula().price(contracts.get(0));
    close(price.premium(), 2.25, 1e-12);
    close(price.standardError(), Math.sqrt(7.0 / 8 + 4.0 / 64), 1e-12);
    close(solution.formula().price(Examples.NO_EXPERIENCE).standardError(), Math.sqrt(11), 1e-12);
    // With mu = 3: w = (1 + 9) / 2 - 1, and z = 4 / 5.
    close(
        fit("known.collective-mean = 3", contracts)
            .formula()
            .price(contracts.get(0))
            .standardError(),
        Math.sqrt(0.8),
        1e-12);
    close(parameter(fit("within = poisson", contracts), "within_variance"), 4, 1e-12);
  }

  @Test
  void thePerPeriodEstimatorSurvivesAPeriodWithAlmostAllTheVolume() {
    // For two periods eq. 5 is P1 P2 (X1 - X2)² / (P1 + P2).
    List<History> contracts =
        List.of(
            InMemory.history(1, new double[] {1e20, 2}, new double[] {1, 4}), unitVolumes(2, 9));
    close(parameter(fit("within = per-period", contracts), "within_variance"), 18, 1e-12);
  }

  @Test
  void withoutWithinVarianceEveryContractKeepsItsMean() {
    List<History> contracts = List.of(unitVolumes(1, 2, 2, 2), unitVolumes(2, 6));
    Solution solution = fit("", contracts);
    assertThat(solution.formula().price(contracts.get(1)))
        .isEqualTo(Price.of(1, 6).withStandardError(0));
    assertThat(premium(solution, Examples.NO_EXPERIENCE)).isEqualTo(4);
    assertThat(solution.warnings()).singleElement().asString().contains("full credibility");
  }

  @Test
  void withoutHeterogeneityEveryContractPaysTheWeightedMean() {
    List<History> contracts = List.of(unitVolumes(1, 0, 10, 2), unitVolumes(2, 9, 1));
    for (String between : BETWEEN) {
      Solution solution = fit("between = " + between, contracts);
      close(premium(solution, contracts.get(0)), 4.4, 1e-14);
      assertThat(solution.warnings()).singleElement().asString().contains("credibility 0");
    }
  }

  @Test
  void whatIsTooThinDependsOnWhatIsKnown() {
    List<History> one = List.of(unitVolumes(1, 2, 4));
    List<History> singles = List.of(unitVolumes(1, 2), unitVolumes(2, 8));
    assertThat(InMemory.run(method(""), List.of())).isInstanceOf(Step.TooThin.class);
    assertThat(InMemory.run(method(""), one).toString()).contains("one contract");
    assertThat(InMemory.run(method(""), singles).toString()).contains("second observation");
    close(
        premium(fit("known { collective-mean = 1, between-variance = 1 }", one), one.get(0)),
        2,
        1e-14);
    close(parameter(fit("known.within-variance = 2", singles), "between_variance"), 16, 1e-12);
    close(parameter(fit("within = poisson", singles), "between_variance"), 13, 1e-12);
    String all = "known { collective-mean = 1, within-variance = 2, between-variance = 1 }";
    close(premium(fit(all, List.of()), one.get(0)), 2, 1e-14);
  }

  @Test
  void impossibleDataIsRefused() {
    assertThatThrownBy(() -> fit("", List.of(unitVolumes(1, 1e200, 0), unitVolumes(2, 1, 2))))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("too large");
    assertThatThrownBy(
            () -> fit("within = poisson", List.of(unitVolumes(1, -5), unitVolumes(2, 1))))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("negative");
  }
}
