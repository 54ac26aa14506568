package org.sparkcredibility.model.wrapper.tariff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.wrapper.tariff.RatedRows.Line;

/** Tariffs on claim amounts, against the truth that they were simulated from. */
class ClaimAmountsTest {
  private static final int RISKS = 250;

  /**
   * Lognormal risks with so many rows each: one claim at the power 2, and a Poisson number below.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Simulated(RatedRows rows, double[] truth, double p) {
    /** A sigma of 0 gives exponential claims. A risk is a town, or else a contract. */
    static Simulated of(
        int seed, double p, double sigma, double variance, int each, boolean towns) {
      Well19937c random = new Well19937c(seed);
      double[] truth =
          new LogNormalDistribution(random, -variance / 2, Math.sqrt(variance)).sample(RISKS);
      RealDistribution sizes =
          sigma == 0
              ? new ExponentialDistribution(random, 1)
              : new LogNormalDistribution(random, -sigma * sigma / 2, sigma);
      List<Line> lines = new ArrayList<>();
      for (int row = 0; row < RISKS * each; row++) {
        int risk = row % RISKS;
        double frequency = Math.pow(truth[risk], 2 - p);
        int claims =
            p == 2 ? 1 : new PoissonDistribution(random, frequency, 1e-12, 10_000).sample();
        double loss =
            truth[risk] / frequency * DoubleStream.generate(sizes::sample).limit(claims).sum();
        lines.add(
            new Line(
                towns ? row : risk,
                towns ? 1 : row / RISKS,
                "",
                random.nextBoolean() ? "a" : "b",
                "t" + risk,
                "",
                0,
                1,
                loss));
      }
      return new Simulated(new RatedRows(lines), truth, p);
    }

    Solution fit(String key, String column, Object... more) {
      return rows.fitOnly(
          Stream.concat(
                  Stream.of("within", "pooled", "tariff.variance-power", p, key, List.of(column)),
                  Stream.of(more))
              .toArray());
    }

    /** The mean squared error of the log premiums, over that of the plain mean. */
    double error(Solution fit) {
      List<History> contracts = rows.histories();
      double mean = rows.lines().stream().mapToDouble(Line::loss).average().orElseThrow();
      IntToDoubleFunction premium = risk -> fit.formula().price(contracts.get(risk)).premium();
      return squares(premium) / squares(risk -> mean);
    }

    private double squares(IntToDoubleFunction premium) {
      return IntStream.range(0, RISKS)
          .mapToDouble(risk -> Math.pow(Math.log(premium.applyAsDouble(risk) / truth[risk]), 2))
          .sum();
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 0, 0.09, 0.7", "2, 1.5, 0.05, 1.1", "2, 2, 0.05, 1.1", "1.5, 1.5, 0.05, 1.1"})
  void credibleLevelsDoNotRunAway(double p, double sigma, double variance, double error) {
    Simulated data = Simulated.of(1, p, sigma, variance, 12, true);
    Solution fit = data.fit("tariff.credible", "town");

    assertThat(fit.status()).isEqualTo("ok");
    assertThat(RatedRows.term(fit, "town").required("variance")).isLessThan(2 * variance);
    assertThat(data.error(fit)).isLessThan(error);
  }

  @Test
  void premiumsBalanceAlthoughLevelsGetTheirMedian() {
    Simulated data = Simulated.of(2, 2, 0, 1, 2, true);
    Solution fit = data.fit("tariff.credible", "town");

    assertThat(fit.parameters().required("balance_factor")).isBetween(1.1, 1.5);
    assertThat(
            data.rows.histories().stream()
                .mapToDouble(one -> fit.formula().price(one).premium())
                .sum())
        .isCloseTo(
            data.rows.lines().stream().mapToDouble(Line::loss).sum(), withinPercentage(1e-7));
  }

  @ParameterizedTest
  @CsvSource({"1.5, 3", "2, 3", "2, 10"})
  void theContractsVarianceIsThatOfTheirTrueRelativities(double p, int periods) {
    double estimated = 0;
    double drawn = 0;
    for (int seed = 0; seed < 5; seed++) {
      Simulated data = Simulated.of(seed, p, 0, 0.3, periods, false);
      Solution fit = data.fit("tariff.factors", "use", "between", "tariff");
      assertThat(fit.status()).isEqualTo("ok");
      assertThat(fit.parameters().required("balance_factor")).isCloseTo(1, within(0.01));
      assertThat(data.error(fit)).isLessThan(1);
      estimated += fit.parameters().required("contract_variance");
      drawn += StatUtils.variance(data.truth);
    }
    assertThat(estimated).isCloseTo(drawn, withinPercentage(25));
  }

  @Test
  void separateVariancesThatRunAwayAreNotOk() {
    Object[] separate = {"tariff.variances", "separate"};
    Simulated heavy = Simulated.of(1, 2, 1.5, 0.05, 12, true);
    Solution levels = heavy.fit("tariff.credible", "town", separate);
    Solution contracts =
        Simulated.of(1, 2, 0, 1.5, 3, false).fit("tariff.factors", "use", separate);

    assertThat(heavy.error(levels)).isGreaterThan(2);
    assertThat(List.of(levels, contracts))
        .allSatisfy(
            fit -> {
              assertThat(fit.status()).isEqualTo("not-converged");
              assertThat(fit.warnings()).anyMatch(text -> text.contains("has run away"));
            });
    assertThat(
            Simulated.of(1, 2, 0.3, 0.3, 12, true)
                .fit("tariff.credible", "town", separate)
                .status())
        .isEqualTo("ok");
  }

  /** A small, ragged portfolio with heavy tails, in which only the towns and contracts differ. */
  private static RatedRows ragged(int seed, int contracts, double frequency, double p) {
    Well19937c random = new Well19937c(seed);
    List<Line> lines = new ArrayList<>();
    for (int j = 0; j < contracts; j++) {
      int town = random.nextInt(12);
      int age = 18 + random.nextInt(50);
      double size = Math.exp(random.nextGaussian());
      double mean = 1000 * RatedRows.townRelativity(town) * Math.exp(0.4 * random.nextGaussian());
      for (int period = random.nextInt(4); period < 4; period++) {
        int claims =
            new PoissonDistribution(random, size * frequency, 1e-12, 10_000).sample()
                + (p == 2 ? 1 : 0);
        double loss =
            DoubleStream.generate(() -> mean * Math.exp(random.nextGaussian())).limit(claims).sum();
        lines.add(
            new Line(
                j,
                period,
                "",
                j % 2 == 0 ? "own" : "trade",
                "t" + town,
                "",
                age + period,
                p == 2 ? claims : size,
                loss));
      }
    }
    return new RatedRows(lines);
  }

  private static Solution fitAllTerms(RatedRows rows, double p) {
    return rows.fitOnly(
        "within",
        "pooled",
        "tariff.variance-power",
        p,
        "tariff.factors",
        List.of("use"),
        "tariff.credible",
        List.of("town"),
        "tariff.curves",
        List.of("age"));
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 1", "3, 1.2", "4, 1.5", "5, 1.5", "6, 1.8", "7, 2", "8, 2"})
  void theCurrencyAndTheKeysNamesAndOrderChangeNothing(int seed, double p) {
    RatedRows rows = ragged(seed, 60, 1, p);
    RatedRows other =
        rows.map(
            line ->
                new Line(
                    -line.contract(),
                    line.period(),
                    "",
                    line.use(),
                    "x" + line.town().hashCode() * 7 % 101,
                    "",
                    line.age(),
                    line.volume(),
                    0.0137 * line.loss()));
    Solution fit = fitAllTerms(rows, p);
    Solution otherFit = fitAllTerms(other, p);

    assertThat(List.of(fit.status(), otherFit.status())).containsOnly("ok");
    List<History> contracts = rows.histories();
    List<History> reversed = other.histories();
    for (int j = 0; j < 60; j++) {
      assertThat(otherFit.formula().price(reversed.get(59 - j)).premium())
          .isCloseTo(
              0.0137 * fit.formula().price(contracts.get(j)).premium(), withinPercentage(1e-3));
    }
  }

  @Test
  void aHandfulOfClaimsGivesNoWildRelativitiesThatAreOk() {
    List<Solution> wild =
        IntStream.range(0, 10)
            .mapToObj(seed -> fitAllTerms(ragged(seed, 30, 0.15, 1.8), 1.8))
            .filter(
                fit ->
                    RatedRows.rows(fit, "age").stream()
                        .anyMatch(
                            row -> Math.abs(Math.log(row.required("relativity"))) > Math.log(1000)))
            .toList();

    assertThat(wild).isNotEmpty().noneMatch(Solution::converged);
  }
}
