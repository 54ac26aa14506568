package org.sparkcredibility.model.method.frequencyseverity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;

import java.util.List;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.model.Examples;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.estimation.Structure;

class FrequencySeverityTest {
  private static final String MODEL = "method = frequency-severity";

  @Test
  void itRecoversASimulationsParameters() {
    Solution solution = fit(MODEL, Examples.withClaims(1, 30_000));
    close(parameter(solution, "frequency_mean"), 2, 0.02);
    close(parameter(solution, "frequency_between_variance"), 1, 0.06);
    close(parameter(solution, "severity_mean"), 1.5, 0.02);
    close(parameter(solution, "severity_within_variance"), 2.5, 0.04);
    close(parameter(solution, "severity_between_variance"), 0.25, 0.12);
  }

  @Test
  void theRuleAgreesWithHandArithmetic() {
    // z_T = 5, so a = 2 × 5 / (2 × 5 + 2 × 4 + 2) and f = 2 / (2 + 2); here they are equal.
    PremiumFormula formula =
        new FrequencySeverityFormula(new Structure(2, 2, 1), new Structure(3, 4, 1));
    close(formula.price(InMemory.withClaims(1, 2, 7, 9)).premium(), 0.5 * 8 + 0.5 * 6, 1e-14);
    // With w_Q = 0 only the count matters.
    PremiumFormula counting =
        new FrequencySeverityFormula(new Structure(2, 2, 1), new Structure(3, 4, 0));
    Price price = counting.price(InMemory.withClaims(1, 2, 7, 9));
    close(price.premium(), 3 * (0.5 * 1 + 0.5 * 2), 1e-14);
    close(price.standardError(), 3 * Math.sqrt(0.5), 1e-14);
  }

  @Property(seed = "5", tries = 10)
  void claimsOfOneSizeMakeItBuhlmannStraubForCounts(@ForAll long seed) {
    List<History> contracts =
        Examples.withClaims(seed, 80).stream()
            .map(
                each ->
                    InMemory.withClaims(
                        0,
                        each.volume(),
                        DoubleStream.generate(() -> 1).limit(each.claims().count()).toArray()))
            .toList();
    Solution split = fit(MODEL, contracts);
    Solution plain = fit("within = poisson", contracts);
    contracts.forEach(each -> close(premium(split, each), premium(plain, each), 1e-11));
  }

  @Test
  void tooFewClaimsToCompareSizesArePricedAtTheirMean() {
    List<History> contracts = List.of(InMemory.withClaims(1, 1, 10), InMemory.withClaims(2, 1, 30));
    Solution solution = fit(MODEL, contracts);
    close(premium(solution, contracts.get(0)), 20, 1e-14);
    assertThat(solution.warnings()).anyMatch(warning -> warning.contains("a second claim"));
  }
}
