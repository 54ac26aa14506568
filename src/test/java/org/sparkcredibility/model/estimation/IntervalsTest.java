package org.sparkcredibility.model.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.compoundPoisson;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.hachemeister;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.unitVolumes;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Solution;

class IntervalsTest {

  private static void assertInterval(Solution solution, String name, double lower, double upper) {
    close(parameter(solution, name + "_lower"), lower, 1e-9);
    close(parameter(solution, name + "_upper"), upper, 1e-9);
  }

  @Test
  void withEqualVolumesTheyAreThoseOfTheAnalysisOfVariance() {
    // R, with V and F from anova(lm(x ~ state)): t.test(tapply(x, state, mean));
    // 55 * V / qchisq(p, 55); V * (F / qf(p, 4, 55) - 1) / 12.
    Solution solution = fit("", hachemeister(false));
    assertInterval(solution, "collective_mean", 1328.3832479217, 2013.6500854116);
    assertInterval(solution, "within_variance", 32724.356177024, 69570.256176938);
    assertInterval(solution, "between_variance", 21304.104086686, 633488.21114844);
  }

  @Test
  void zagoracsAreAsPrintedAndComeWithAWarning() {
    // R: t.test(x); 59 * var(x) / qchisq(0.05, 59).
    Solution solution = fit("intervals.method = zagorac", hachemeister(false));
    assertInterval(solution, "collective_mean", 1587.3612719152, 1754.6720614181);
    assertInterval(solution, "within_variance", 32724.356177024, 69570.256176938);
    assertInterval(solution, "between_variance", 0, 146135.336524);
    assertThat(solution.warnings()).singleElement().asString().contains("too short");

    Solution weighted = fit("intervals.method = zagorac", hachemeister(true));
    assertThat(weighted.parameters().get("collective_mean_lower")).isNull();
    assertThat(weighted.warnings()).singleElement().asString().contains("volumes of 1");
  }

  @Test
  void heavyTailsWidenTheIntervalOfTheWithinVariance() {
    // R, with a contract's two ratios 0 and (j + 1)^k for j in 0:39: S = (1:40)^(2 * k) / 2; v =
    // mean(S); nu = 2 * sum(S)^2 / (40 * var(S)), or 40 if that is above 24; nu * v /
    // qchisq(c(0.975, 0.025), nu).
    IntFunction<List<History>> contracts =
        k -> IntStream.range(0, 40).mapToObj(j -> unitVolumes(j, 0, Math.pow(j + 1.0, k))).toList();
    assertInterval(fit("", contracts.apply(2)), "within_variance", 183524.64943, 445735.216314);
    assertInterval(
        fit("", contracts.apply(5)), "within_variance", 3.05616622728e+14, 1.23420576174e+15);
    assertInterval(
        fit("intervals.method = normal", contracts.apply(5)),
        "within_variance",
        3.67289787048e+14,
        8.92054517954e+14);
    assertThat(fit("", contracts.apply(5)).warnings()).noneMatch(text -> text.contains("too low"));
    assertThat(fit("", contracts.apply(30)).warnings()).anyMatch(text -> text.contains("too low"));
  }

  @Test
  void aJointBoxSplitsTheErrorRate() {
    Solution joint = fit("intervals { joint = true, level = 0.85 }", hachemeister(false));
    assertInterval(joint, "within_variance", 32724.356177024, 69570.256176938);
    Solution two =
        fit(
            "intervals { joint = true, level = 0.9 }, known.collective-mean = 1700",
            hachemeister(false));
    assertInterval(two, "within_variance", 32724.356177024, 69570.256176938);
  }

  @Test
  void poissonVariancesGetIntervalsOnlyFromTheJackknife() {
    List<History> contracts = compoundPoisson(1, 300);
    assertThat(fit("within = poisson", contracts).parameters().values())
        .containsKey("collective_mean_upper")
        .doesNotContainKeys("within_variance_upper", "between_variance_upper");
    assertThat(
            fit("within = poisson, intervals.method = jackknife", contracts).parameters().values())
        .containsKeys("within_variance_upper", "between_variance_upper");
  }

  @Test
  void theJackknifeIsNotCertainOfABetweenVarianceOfZero() {
    List<History> contracts =
        IntStream.range(0, 200).mapToObj(j -> unitVolumes(j, j % 7, -(j % 7))).toList();
    Solution solution = fit("intervals.method = jackknife", contracts);
    assertThat(parameter(solution, "between_variance")).isZero();
    assertThat(parameter(solution, "between_variance_upper")).isPositive();
  }

  @Test
  void theJackknifeSaysWhenItHasTooFewContracts() {
    Solution solution = fit("intervals.method = jackknife", hachemeister(true).subList(0, 2));
    assertThat(solution.parameters().get("collective_mean_lower")).isNull();
    assertThat(solution.warnings()).singleElement().asString().contains("no jackknife intervals");
  }
}
