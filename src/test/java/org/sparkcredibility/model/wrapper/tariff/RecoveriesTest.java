package org.sparkcredibility.model.wrapper.tariff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.model.Solution;

class RecoveriesTest {
  private static final RatedRows PORTFOLIO = RatedRows.simulate(400, 20, 8, 0.1);

  private static Solution converged(RatedRows portfolio, double power) {
    Solution fit =
        portfolio.fit("tariff.credible", List.of("town"), "tariff.variance-power", power);
    assertThat(fit.warnings()).noneMatch(warning -> warning.contains("converge"));
    return fit;
  }

  private static void assertWarnedAndSoundElsewhere(Solution fit, String words) {
    assertThat(RatedRows.relativity(fit, "zone", "b")).isCloseTo(1.5, within(0.2));
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains(words));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.5})
  void anOrdinaryLevelWithOnlyRecoveriesGetsALowRateAndAWarning(double power) {
    Solution fit =
        converged(
            PORTFOLIO.map(
                line -> line.contract() == 3 ? line.with("d", line.use(), line.age(), -2) : line),
            power);
    assertThat(RatedRows.relativity(fit, "zone", "d")).isBetween(0.01, 0.5);
    assertWarnedAndSoundElsewhere(fit, "zone has more recoveries than losses at 'd'");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.5})
  void soDoesACredibleOne(double power) {
    Solution fit =
        converged(
            PORTFOLIO.map(
                line ->
                    line.town().equals("t3")
                        ? line.with(line.zone(), line.use(), line.age(), -line.loss())
                        : line),
            power);
    assertThat(RatedRows.relativity(fit, "town", "t3")).isBetween(1e-4, 0.5);
    assertWarnedAndSoundElsewhere(fit, "town has more recoveries than losses at 't3'");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.5})
  void oneContractsRecoveriesHardlyMoveTheTariff(double power) {
    Solution fit =
        converged(
            PORTFOLIO.map(
                line ->
                    line.contract() == 3
                        ? line.with(line.zone(), line.use(), line.age(), -8)
                        : line),
            power);
    Solution without = converged(PORTFOLIO, power);
    for (String zone : List.of("b", "c")) {
      assertThat(RatedRows.relativity(fit, "zone", zone))
          .isCloseTo(RatedRows.relativity(without, "zone", zone), withinPercentage(8));
    }
  }
}
