package org.sparkcredibility.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The variants that courses and texts use, against their formulae written out. */
class TextbookTest {
  private static final List<History> STATES = Examples.hachemeister(true);
  private static final List<History> COUNTS =
      List.of(
          InMemory.history(1, new double[] {400}, new double[] {0.02}),
          InMemory.history(2, new double[] {2500}, new double[] {0.12}),
          InMemory.history(3, new double[] {900}, new double[] {0.05}));

  @Test
  void kIsTheWithinOverTheBetweenVariance() {
    close(parameter(fit("between = unbiased", STATES), "k"), 139120026 / 89638.73, 1e-7);
    assertThat(fit("known.between-variance = 0", STATES).parameters().get("k")).isNull();
  }

  @Test
  void aKnownKGivesTheCredibilityWithAnyOtherKnownVariance() {
    History state = STATES.get(3);
    for (String other : List.of("", "known.within-variance = 5", "known.between-variance = 5")) {
      close(
          fit("known.k = 3000, " + other, STATES).formula().price(state).credibility(),
          state.volume() / (state.volume() + 3000),
          1e-12);
    }
    Solution solution = fit("known.k = 3000", STATES);
    close(parameter(solution, "between_variance"), 139120026 / 3000.0, 1e-8);
    close(
        parameter(solution, "between_variance_upper"),
        parameter(solution, "within_variance_upper") / 3000,
        1e-12);
    assertThatThrownBy(() -> method("known { k = 1, within-variance = 1, between-variance = 1 }"))
        .hasMessageContaining("at most two");
  }

  @Test
  void theVolumeWeightedComplementKeepsTheVariances() {
    Solution solution = fit("between = unbiased, complement = volume-weighted", STATES);
    double volume = Panels.sum(STATES, History::volume);
    double mean = Panels.sum(STATES, each -> each.volume() * each.mean()) / volume;
    double variance =
        Panels.sum(
            STATES,
            each -> Math.pow(each.volume() / volume, 2) * (89638.73 + 139120026 / each.volume()));
    History state = STATES.get(3);
    double rest = 1 - state.volume() / (state.volume() + 139120026 / 89638.73);
    close(premium(solution, state), (1 - rest) * state.mean() + rest * mean, 1e-7);
    close(
        solution.formula().price(state).standardError(),
        Math.sqrt(rest * 89638.73 + rest * rest * variance),
        1e-7);
  }

  @Test
  void theIteratedPoissonVarianceIsTheCredibilityWeightedMean() {
    double volume = Panels.sum(COUNTS, History::volume);
    double mean = Panels.sum(COUNTS, each -> each.volume() * each.mean()) / volume;
    double squares = Panels.sum(COUNTS, each -> each.volume() * Math.pow(each.mean() - mean, 2));
    double spread = volume - Panels.sum(COUNTS, each -> each.volume() * each.volume()) / volume;
    double within = mean;
    for (int round = 0; round < 100; round++) {
      double k = within * spread / (squares - 2 * within);
      within =
          Panels.sum(COUNTS, each -> each.mean() * each.volume() / (each.volume() + k))
              / Panels.sum(COUNTS, each -> each.volume() / (each.volume() + k));
    }
    Solution solution = fit("within = poisson-iterated, between = unbiased", COUNTS);
    close(parameter(solution, "within_variance"), within, 1e-10);
    close(parameter(solution, "collective_mean"), within, 1e-10);
    close(
        parameter(
            fit("within = poisson-iterated, known.collective-mean = 0.07", COUNTS),
            "within_variance"),
        0.07,
        0);
    for (String other :
        List.of("regression", "power-mean", "hierarchical, hierarchy.levels = [a]")) {
      assertThatThrownBy(() -> method("within = poisson-iterated, method = " + other))
          .hasMessageContaining("poisson-iterated");
    }
  }

  @Test
  void observedClaimsEarnLimitedFluctuationCredibility() {
    Solution solution =
        fit("method = limited-fluctuation, limited-fluctuation.basis = claims", COUNTS);
    close(parameter(solution, "full_credibility_claims"), 1082.217382, 1e-8);
    double credibility = Math.sqrt(300 / 1082.217382);
    close(
        premium(solution, COUNTS.get(1)),
        credibility * 0.12 + (1 - credibility) * 353 / 3800,
        1e-8);
  }

  @Test
  void aKnownMeanIsTheComplementOfAHierarchysTopLevel() {
    List<History> contracts =
        IntStream.range(0, 12)
            .mapToObj(
                j ->
                    Panels.history(
                        j,
                        new int[] {1, 2},
                        new double[] {1, 2},
                        new double[] {j % 2 * 9 + j, j % 2 * 9 + j + 1.5}))
            .toList();
    String model = "method = hierarchical, hierarchy.levels = [half], ";
    Solution solution = fit(model + "known.collective-mean = 100", contracts);
    assertThat(parameter(solution, "collective_mean")).isEqualTo(100);
    assertThat(parameter(solution, "half_variance"))
        .isPositive()
        .isEqualTo(parameter(fit(model, contracts), "half_variance"));
    assertThat(solution.table("level-premiums"))
        .hasSize(2)
        .allSatisfy(
            row ->
                close(
                    row.required("premium"),
                    row.required("credibility") * row.required("mean")
                        + (1 - row.required("credibility")) * 100,
                    1e-12));
  }
}
