package org.sparkcredibility.model.method.powermean;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sparkcredibility.model.Examples.balance;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.compoundPoisson;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.hachemeister;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;
import static org.sparkcredibility.model.Examples.unitVolumes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.estimation.Structure;

class PowerMeanTest {
  private static final String BALANCED = "method = power-mean, power-mean.alpha = ";
  private static final String AMMETER = "power-mean.form = ammeter, " + BALANCED;

  /** A simple power-exponential tariff: {@code theta t^alpha} is gamma with shape 1 + 1 / alpha. */
  private static List<History> simulated(int seed, int contracts, double alpha) {
    RandomDataGenerator random = new RandomDataGenerator(new Well19937c(seed));
    List<History> portfolio = new ArrayList<>();
    for (int j = 0; j < contracts; j++) {
      double scale = random.nextUniform(1, 3);
      double[] volumes =
          DoubleStream.generate(() -> random.nextUniform(1, 3)).limit(1 + j % 5).toArray();
      portfolio.add(
          InMemory.history(
              j,
              volumes,
              Arrays.stream(volumes)
                  .map(volume -> Math.pow(random.nextGamma(1 + 1 / alpha, scale), 1 / alpha))
                  .toArray()));
    }
    return portfolio;
  }

  @Property(seed = "6", tries = 10)
  void theBalancedFormIsBuhlmannStraubOnPowersScaledToBalance(@ForAll long seed) {
    List<History> contracts = compoundPoisson(seed, 100);
    Solution solution = fit(BALANCED + 0.5, contracts);
    Solution roots = fit("", contracts.stream().map(each -> each.mapRatios(Math::sqrt)).toList());
    close(balance(solution, contracts), 1, 1e-12);
    for (History each : contracts) {
      close(
          premium(solution, each),
          parameter(solution, "scale") * Math.pow(premium(roots, each.mapRatios(Math::sqrt)), 2),
          1e-11);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.458, 1})
  void ammetersFormIsThePrintedFormula(double alpha) {
    List<History> contracts =
        simulated(1, 60, 0.9).stream().filter(each -> each.observations() > 1).toList();
    Solution solution = fit(AMMETER + alpha, contracts);
    PrintedFormula printed = new PrintedFormula(contracts, alpha);
    for (History each : contracts) {
      if (Double.isNaN(printed.premium(each))) {
        assertThat(solution.formula().price(each).status()).isEqualTo("negative-base");
      } else {
        close(premium(solution, each), printed.premium(each), 1e-10);
      }
    }
    assertThat(solution.warnings()).singleElement().asString().contains("unit of volume");
  }

  @Test
  void ammetersFormIsBuhlmannStraubAtOne() {
    List<History> contracts = hachemeister(false);
    Solution ammeter = fit(AMMETER + 1, contracts);
    Solution plain = fit("between = unbiased", contracts);
    contracts.forEach(each -> close(premium(ammeter, each), premium(plain, each), 1e-12));
    assertThat(ammeter.warnings()).isEmpty();
  }

  @Test
  void contractsWithOnePeriodStayOutOfAmmetersEstimators() {
    List<History> more = new ArrayList<>(hachemeister(false));
    more.add(unitVolumes(9, 5000));
    for (String column : List.of("within_variance", "between_variance", "covariance", "scale")) {
      close(
          parameter(fit(AMMETER + 0.5, more), column),
          parameter(fit(AMMETER + 0.5, hachemeister(false)), column),
          1e-12);
    }
  }

  @Test
  void aNegativeBaseHasAStatusAndNoPremium() {
    PremiumFormula tariff =
        new AmmeterFormula(
            new Power(0.5, 1), new AmmeterEstimators.Formula(new Structure(1, 1, 1), 4, 1));
    assertThat(tariff.price(unitVolumes(1, 0)))
        .extracting(Price::premium, Price::status)
        .containsExactly(null, "negative-base");
  }

  @Test
  void theEstimatedAlphaIsTheTrueOneWhateverTheVolumes() {
    close(parameter(fit(BALANCED + "estimate", simulated(2, 10_000, 0.458)), "alpha"), 0.458, 0.04);
  }

  @Test
  void theEstimatedAlphaSolvesItsEquationEvenWithAWildQuotient() {
    List<History> wild = new ArrayList<>(simulated(3, 2000, 0.9));
    wild.add(unitVolumes(-1, 1e-40, 0, 5, 1e9));
    for (List<History> contracts : List.of(wild, hachemeister(true))) {
      double alpha = parameter(fit(BALANCED + "estimate", contracts), "alpha");
      double mean =
          contracts.stream()
              .flatMapToDouble(each -> meanQuotient(each, alpha).stream())
              .average()
              .orElseThrow();
      assertThat(alpha).isGreaterThan(0.01);
      close(mean, 1 + alpha, 1e-11);
    }
  }

  private static OptionalDouble meanQuotient(History contract, double alpha) {
    double[] t =
        IntStream.range(0, contract.observations())
            .mapToDouble(contract::ratio)
            .filter(x -> x > 0)
            .toArray();
    return IntStream.range(0, t.length * t.length)
        .filter(pair -> pair / t.length != pair % t.length)
        .mapToDouble(pair -> Math.pow(t[pair / t.length] / t[pair % t.length], alpha))
        .average();
  }

  @Test
  void aLargeAlphaWarnsAndDoesNotOverflow() {
    List<History> small =
        hachemeister(true).stream().map(each -> each.mapRatios(x -> x / 2000)).toList();
    Solution solution = fit(BALANCED + 100, hachemeister(true));
    close(
        premium(solution, hachemeister(true).get(1)),
        2000 * premium(fit(BALANCED + 100, small), small.get(1)),
        1e-10);
    assertThat(solution.warnings()).anyMatch(warning -> warning.contains("Above 1"));
  }

  @Test
  void alphaCannotBeEstimatedWithoutQuotients() {
    assertThat(
            InMemory.run(
                method(BALANCED + "estimate"), List.of(unitVolumes(1, 0, 2), unitVolumes(2, 3, 3))))
        .isInstanceOf(Step.TooThin.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {BALANCED + 0.5, AMMETER + 0.5, BALANCED + "estimate"})
  void aNegativeRatioIsRefusedInAFitAndMarkedInScoring(String model) {
    List<History> contracts = List.of(unitVolumes(1, 1, 2), unitVolumes(7, 3, -4));
    assertThatThrownBy(() -> fit(model, contracts))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContaining("1 negative ratio: contract = 7 in period 2 has -4");
    assertThat(fit(model, hachemeister(false)).formula().price(contracts.get(1)))
        .isEqualTo(Price.none("negative-ratio"));
  }

  private static double pValue(List<List<History>> segments) {
    Method method = method(BALANCED + 0.5);
    return parameter(
        method
            .reviseTogether(segments.stream().map(each -> InMemory.fit(method, each)).toList())
            .get(0),
        "same_tariff_p_value");
  }

  @Test
  void theTestOfOneTariffIsAnAnalysisOfVariance() {
    // R: oneway.test(log(c(2, 3, 5, 4, 9, 7, 20)) ~ rep(1:2, 3:4), var.equal = TRUE)
    List<History> all =
        DoubleStream.of(2, 3, 5, 4, 9, 7, 20).mapToObj(x -> unitVolumes(0, 6, 6 * x)).toList();
    close(pValue(List.of(all.subList(0, 3), all.subList(3, 7))), 0.079113755370801, 1e-10);
  }

  @Test
  void theTestOfOneTariffKeepsItsLevelAndTellsTariffsApart() {
    long rejected =
        IntStream.range(0, 300)
            .filter(
                seed ->
                    pValue(List.of(simulated(seed, 26, 0.6), simulated(-1 - seed, 40, 0.6))) < 0.05)
            .count();
    assertThat(rejected).isBetween(6L, 26L);
    assertThat(pValue(List.of(simulated(1, 100, 0.91), simulated(2, 100, 0.458))))
        .isLessThan(0.001);
  }
}
