package org.sparkcredibility.model.method.limitedfluctuation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.model.Examples.NO_EXPERIENCE;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;

class LimitedFluctuationTest {
  private static final String METHOD = "method = limited-fluctuation, ";
  private static final List<History> CONTRACTS =
      List.of(
          InMemory.history(1, new double[] {100}, new double[] {0.5}),
          InMemory.history(2, new double[] {900}, new double[] {0.1}));

  @Test
  void aStatedStandardGivesTheSquareRootRule() {
    Solution solution = fit(METHOD + "limited-fluctuation.standard = 400", CONTRACTS);
    close(premium(solution, CONTRACTS.get(0)), 0.5 * 0.5 + 0.5 * 0.14, 1e-12);
    close(premium(solution, CONTRACTS.get(1)), 0.1, 1e-12);
    close(premium(solution, NO_EXPERIENCE), 0.14, 1e-12);
  }

  @Test
  void poissonCountsNeedTheClassical1082Claims() {
    // (qnorm(0.95) / 0.05)^2
    Solution solution = fit(METHOD + "within = poisson", CONTRACTS);
    close(0.14 * parameter(solution, "full_credibility_volume"), 1082.217382, 1e-8);
  }

  @Test
  void theStandardGrowsWithTheSquaredVariation() {
    // (qnorm(0.975) / 0.1)^2 * 8 / 2^2
    String model =
        METHOD
            + "limited-fluctuation { probability = 0.95, tolerance = 0.1 }, known.collective-mean = 2";
    History contract = InMemory.history(1, new double[] {1, 1}, new double[] {1, 5});
    close(parameter(fit(model, List.of(contract)), "full_credibility_volume"), 768.2917641, 1e-8);
  }

  @Test
  void aMeanOfZeroHasNoStandard() {
    History contract = InMemory.history(1, new double[] {1, 1}, new double[2]);
    assertThat(InMemory.run(method(METHOD), List.of(contract))).isInstanceOf(Step.TooThin.class);
  }
}
