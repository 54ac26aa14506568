package org.sparkcredibility.model.method.minimax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.compoundPoisson;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.hachemeister;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;
import static org.sparkcredibility.model.Examples.unitVolumes;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.Examples;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.method.frequencyseverity.FrequencySeverityFormula;

class MinimaxTest {
  private static final String COUNTS =
      "method = minimax, minimax.counts = [{ set = points, mean = 2, second-moment = 5, family = poisson }], minimax.sizes = ";
  private static final String BAND =
      "[{ set = kolmogorov, family = gamma, shape = 1, at = [0.5, 1, 2, 4, 8], support = ";

  private static double boxRisk(double z, double complement, double mu, double v, double w) {
    return z * z * v + Math.pow(1 - z, 2) * w + Math.pow(complement - (1 - z) * mu, 2);
  }

  @Property(seed = "11", tries = 50)
  void noPointOfTheBoxExceedsTheWorstCaseAndNoNearbyRuleLowersIt(@ForAll long seed) {
    Random random = new Random(seed);
    double low = random.nextDouble();
    double high = low + random.nextDouble();
    double v = random.nextDouble(0.1, 5);
    double w = random.nextDouble();
    double volume = random.nextDouble(0.1, 20);
    Solution solution =
        fit(
            "method = minimax, minimax.box { mean = [%s, %s], within = [0, %s], between = [0, %s] }"
                .formatted(low, high, v, w),
            List.of());
    Price price =
        solution.formula().price(InMemory.history(1, new double[] {volume}, new double[1]));
    double worst = (Double) price.figures().get("worst_case_squared_error");
    close(boxRisk(price.credibility(), price.premium(), high, v / volume, w), worst, 1e-10);
    for (int i = 0; i < 50; i++) {
      assertThat(
              boxRisk(
                  price.credibility(),
                  price.premium(),
                  random.nextDouble(low, high),
                  random.nextDouble(v) / volume,
                  w * random.nextDouble()))
          .isLessThanOrEqualTo(worst);
      double z = price.credibility() + 0.01 * random.nextGaussian();
      double complement = price.premium() + 0.01 * random.nextGaussian();
      assertThat(
              Math.max(
                  boxRisk(z, complement, low, v / volume, w),
                  boxRisk(z, complement, high, v / volume, w)))
          .isGreaterThan(worst);
    }
  }

  @Test
  void aBoxOrSetsOfOneStructureGiveBuhlmannStraub() {
    // m_U = 2 × 3, v_U = 2 × 4 + 2 × 10, w_U = 5 × 10 - 36.
    List<History> contracts = Examples.withClaims(1, 100);
    Solution plain =
        fit(
            "known { collective-mean = 6, within-variance = 28, between-variance = 14 }",
            contracts);
    Solution box =
        fit("method = minimax, minimax.box { mean = 6, within = 28, between = 14 }", contracts);
    Solution game =
        fit(COUNTS + "[{ set = moments, mean = 3, second-moment = 10, within = 4 }]", contracts);
    for (History each : contracts) {
      close(premium(box, each), premium(plain, each), 1e-12);
      close(premium(game, each), premium(plain, each), 1e-12);
      close(
          game.formula().price(each).standardError(),
          plain.formula().price(each).standardError(),
          1e-12);
    }
  }

  @Test
  void anAbdGameWithOneStructureIsFrequencySeverity() {
    List<History> contracts = Examples.withClaims(1, 100);
    Solution game =
        fit(
            COUNTS
                + "[{ set = moments, mean = 3, second-moment = 10, within = 9 }], minimax.rule = abd",
            contracts);
    PremiumFormula exact =
        new FrequencySeverityFormula(new Structure(2, 2, 1), new Structure(3, 9, 1));
    contracts.forEach(each -> close(premium(game, each), exact.price(each).premium(), 1e-12));
  }

  @Test
  void theEstimatedSidesAreTheJointIntervals() {
    Solution all = fit("method = minimax", hachemeister(true));
    Solution joint = fit("intervals.joint = true", hachemeister(true));
    close(parameter(all, "between_variance"), parameter(joint, "between_variance_upper"), 1e-12);
    close(
        parameter(all, "collective_mean_lower"), parameter(joint, "collective_mean_lower"), 1e-12);

    Solution one =
        fit(
            "method = minimax, minimax.box.mean = [1600, 1800], known.between-variance = 5e4",
            hachemeister(true));
    close(
        parameter(one, "within_variance"),
        parameter(fit("", hachemeister(true)), "within_variance_upper"),
        1e-12);
    assertThat(parameter(one, "collective_mean")).isEqualTo(1700);
  }

  @Test
  void aBoxForPoissonCountsComesFromTheJackknife() {
    List<History> contracts = compoundPoisson(1, 200);
    close(
        parameter(fit("method = minimax, within = poisson", contracts), "between_variance"),
        parameter(
            fit("within = poisson, intervals { method = jackknife, joint = true }", contracts),
            "between_variance_upper"),
        1e-12);
  }

  @Test
  void aBandAroundTheClaimsHoldsTheirTrueStructureAndNarrowsWithThem() {
    Moments counts = new Moments(2, 5, 2);
    Moments sizes = new Moments(1.5, 2.5, 2.5);
    List<Double> excess = new ArrayList<>();
    for (int contracts : new int[] {300, 30_000}) {
      GameFormula formula =
          (GameFormula)
              fit(COUNTS + BAND + "[0.5, 1, 1.5, 2, 3] }]", Examples.withClaims(2, contracts))
                  .formula();
      Rule rule = formula.rules().at(1);
      excess.add(formula.game().worstCase(rule, 1) - rule.risk(counts, sizes, 1));
    }
    assertThat(excess.get(1)).isPositive().isLessThan(excess.get(0) / 2);
  }

  @Test
  void claimsThatNoStructureExplainsAreRefused() {
    assertThatThrownBy(() -> fit(COUNTS + BAND + "[50, 100] }]", Examples.withClaims(2, 300)))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContainingAll("model.minimax.sizes[1]", "empty");
  }

  @Test
  void aFailedControlIsReported() {
    String set = "[{ set = points, mean = [1, 3], second-moment = [1, 9], within = 1000 }]";
    Solution solution =
        fit(
            "method = minimax, minimax { counts = " + set + ", sizes = " + set + " }",
            List.of(unitVolumes(1, 4)));
    assertThat(solution.parameters().get("saddle_point")).isEqualTo(false);
    assertThat(solution.warnings()).singleElement().asString().contains("control fails");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "set = moments, mean = [4, 5], second-moment = 9, within = 1 | the set is empty",
        "set = band, support = [1, 2], lower = [0.6, 1], upper = [0.5, 1], within = 1 | is empty",
        "set = band, support = [2, 1] | sizes[1].support",
        "set = moments, mean = 1, second-moment = 2 | needs within, variance or family",
        "set = moments, mean = 1, second-momnt = 2 | Did you mean 'second-moment'",
        "set = points, mean = [1, 2], second-moment = 9 | 2 numbers",
        "set = points, mean = 1, second-moment = 2, within = 1, sigma = 1 | sizes[1].sigma",
        "set = points, mean = 1, second-moment = 2, within = 1, share = 0.4 | add up to 0.4"
      })
  void aBadSetIsNamed(String set, String words) {
    assertThatThrownBy(() -> method(COUNTS + "[{ " + set + " }]"))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining(words);
  }
}
