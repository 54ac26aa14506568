package org.sparkcredibility.model.method.robust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;
import static org.sparkcredibility.model.Examples.unitVolumes;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;

class RestrictedMinimaxTest {
  private static final double K = 1.140171;
  // For one period, tau² = 1 + 3.
  private static final String KNOWN =
      ", contamination = 0.1, known { collective-mean = 10, within-variance = 3, between-variance = 1 }";

  @Test
  void limitedTranslationStaysNearAnOutlyingContractsOwnMean() {
    Solution solution = fit("method = limited-translation" + KNOWN, List.of());
    close(parameter(solution, "cap"), K, 1e-6);
    close(premium(solution, unitVolumes(1, 30)), 30 - 3 * K / 2, 1e-7);
    close(premium(solution, unitVolumes(1, -30)), -30 + 3 * K / 2, 1e-7);
    assertThat(solution.formula().price(unitVolumes(1, 12.3)).figures().get("capped"))
        .isEqualTo(true);
    assertThat(solution.formula().price(unitVolumes(1, 12)))
        .isEqualTo(Price.of(0.25, 10.5).withFigures(CappedFormula.FIGURES, false));
    assertThat(solution.warnings()).isEmpty();
  }

  @Test
  void boundedInfluenceStaysNearTheCollectiveMeanAndSaysWhatThatCosts() {
    Solution solution = fit("method = bounded-influence" + KNOWN, List.of());
    close(premium(solution, unitVolumes(1, 30)), 10 + K / 2, 1e-7);
    close(premium(solution, unitVolumes(1, -3e9)), 10 - K / 2, 1e-7);
    assertThat(solution.warnings()).singleElement().asString().contains("truly bad risks");
  }
}
