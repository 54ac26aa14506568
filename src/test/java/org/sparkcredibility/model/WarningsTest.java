package org.sparkcredibility.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.unitVolumes;
import static org.sparkcredibility.model.InMemory.withClaims;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.model.method.evolutionary.Drift;

/** Premiums that follow from the formulae, but that nobody should file unwarned. */
class WarningsTest {
  private static String warnings(String model, History... contracts) {
    return String.join(" ", fit(model, List.of(contracts)).warnings());
  }

  @Test
  void fullCredibilityForWantOfNoise() {
    assertThat(
            warnings(
                "method = minimax", unitVolumes(1, 0, 0), unitVolumes(2, 0, 0), unitVolumes(3, 50)))
        .contains("within variance is 0");
    assertThat(
            warnings(
                "method = frequency-severity",
                withClaims(1, 1, 500, 500),
                withClaims(2, 1, 1e5),
                withClaims(3, 1, 2000)))
        .contains("full credibility");
  }

  @Test
  void poissonNoiseThatContradictsTheKnownMean() {
    String model = "within = poisson, known { collective-mean = 1, between-variance = 0.1 }";
    assertThat(warnings(model, unitVolumes(1, 0), unitVolumes(2, 0)))
        .contains("model.known.within-variance");
    assertThat(warnings(model, unitVolumes(1, 0), unitVolumes(2, 2))).isEmpty();
  }

  @Test
  void aNegativeFactorOfTrimming() {
    List<History> contracts = new ArrayList<>();
    contracts.addAll(
        Collections.nCopies(
            100, withClaims(1, 1, DoubleStream.generate(() -> 1).limit(20).toArray())));
    contracts.addAll(Collections.nCopies(100, withClaims(2, 1, 100, 100, 100)));
    Solution solution = fit("method = trimmed-claims", contracts);
    assertThat(solution.formula().price(contracts.get(0)).credibility()).isNegative();
    assertThat(solution.warnings()).singleElement().asString().contains("factor is negative");
  }

  @Test
  void ammetersNegativeCovariance() {
    assertThat(
            warnings(
                "method = power-mean, power-mean { form = ammeter, alpha = 1 }",
                unitVolumes(1, 0, 10),
                unitVolumes(2, 1, 11)))
        .contains("credibility is negative");
  }

  @Test
  void aFewObservationsThatMakeMostOfTheWithinVariance() {
    List<History> contracts =
        new ArrayList<>(Panels.drifting(1, 40, 5, 0, new Drift(10, 1, 1, 1, 0)));
    contracts.add(
        Panels.history(
            77,
            new int[] {1, 2, 3, 4, 5},
            new double[] {1, 1, 1e-4, 1, 1},
            new double[] {10, 9, 2000, 11, 10}));
    contracts.add(
        Panels.history(
            78,
            new int[] {1, 2, 3, 4, 5},
            new double[] {1, 1, 1, 1e-4, 1},
            new double[] {10, 9, 11, 1800, 10}));
    for (String name :
        List.of(
            "buhlmann-straub",
            "minimax",
            "limited-translation",
            "limited-fluctuation",
            "regression",
            "hierarchical, hierarchy.levels = [half]",
            "evolutionary, evolutionary.cap = none")) {
      assertThat(fit("method = " + name, contracts).warnings())
          .as(name)
          .filteredOn(text -> text.contains("% of the within variance"))
          .singleElement()
          .asString()
          .contains("2 observations", "contract = 77 in period 3", "contract = 78 in period 4");
    }
    assertThat(fit("known.within-variance = 1", contracts).warnings()).isEmpty();
  }

  @Test
  void butHardlyEverInNormalDataOrATinyPortfolio() {
    long warned =
        IntStream.range(0, 300)
            .filter(
                seed ->
                    fit("", Panels.drifting(seed, 2 + seed % 30, 4, 0, new Drift(10, 1, 1, 1, 0)))
                        .warnings()
                        .stream()
                        .anyMatch(text -> text.contains("% of the within variance")))
            .count();
    assertThat(warned).isLessThanOrEqualTo(2);
  }

  @Test
  void anEstimateOutsideItsOwnInterval() {
    // Two large contracts lie far apart, and the unbiased estimator weighs little else.
    List<History> contracts =
        new ArrayList<>(Panels.drifting(1, 100, 4, 0, new Drift(10, 1, 1, 1, 0)));
    contracts.add(InMemory.history(200, new double[] {1e4, 1e4}, new double[] {5, 5}));
    contracts.add(InMemory.history(201, new double[] {1e4, 1e4}, new double[] {15, 15}));
    Solution solution = fit("between = unbiased", contracts);
    assertThat(Examples.parameter(solution, "between_variance"))
        .isGreaterThan(Examples.parameter(solution, "between_variance_upper"));
    assertThat(solution.warnings())
        .singleElement()
        .asString()
        .contains("between variance lies outside");
    assertThat(fit("", contracts).warnings()).isEmpty();
  }

  @Test
  void trimmingThatMovesACredibleContractFarFromItsOwnExperience() {
    // The small contracts have rare large losses, and the large one has none.
    SplittableRandom random = new SplittableRandom(2);
    List<History> contracts = new ArrayList<>();
    for (int j = 0; j < 400; j++) {
      double rate = random.nextDouble(0.2, 1.8);
      contracts.add(
          unitVolumes(
              j,
              DoubleStream.generate(
                      () ->
                          rate
                              + 0.1 * random.nextGaussian()
                              + (random.nextInt(10) == 0 ? 10 * rate : 0))
                  .limit(10)
                  .toArray()));
    }
    String model = "method = trimmed-ratios, trimming.per = segment";
    assertThat(fit(model, contracts).warnings()).isEmpty();
    History large =
        InMemory.history(999, new double[] {200, 200, 200}, new double[] {1, 1.01, 0.99});
    contracts.add(large);
    Solution solution = fit(model, contracts);
    assertThat(Examples.premium(solution, large)).isGreaterThan(1.25);
    assertThat(solution.warnings())
        .singleElement()
        .asString()
        .contains("Trimming moves 1 contract", "contract = 999", "above");
  }
}
