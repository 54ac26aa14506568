package org.sparkcredibility.model.estimation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.model.Examples.compoundPoisson;
import static org.sparkcredibility.model.Examples.normal;
import static org.sparkcredibility.model.Examples.unitVolumes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Examples;
import org.sparkcredibility.model.History;

/** How often nominal 95% intervals hold the parameters of seeded portfolios. */
class CoverageTest {
  private static final Estimation ESTIMATED =
      Estimation.of(BetweenEstimator.BICHSEL_STRAUB, WithinEstimator.POOLED);
  private static final Structure NORMAL = new Structure(10, 4, 1);
  private static final Structure COMPOUND = new Structure(1, 2, 0.25);

  private static ExperienceSummary summary(List<History> contracts, int groups) {
    ExperienceSummary summary = new ExperienceSummary(WithinEstimator.POOLED, groups);
    contracts.forEach(summary::add);
    return summary;
  }

  private static Box normalTheory(Estimation estimation, List<History> contracts) {
    ExperienceSums experience = summary(contracts, 1).whole();
    return new NormalIntervals(
            estimation, experience, estimation.estimate(experience), (double) experience.degrees())
        .at(0.95);
  }

  /** The shares for mu, v, w and all three at once. A missing interval never covers. */
  private static double[] coverage(int portfolios, Structure truth, IntFunction<Box> boxes) {
    double[] shares = new double[4];
    for (int seed = 0; seed < portfolios; seed++) {
      Box box = boxes.apply(seed);
      boolean mean = box.mean() != null && box.mean().contains(truth.collectiveMean());
      boolean within = box.within() != null && box.within().contains(truth.withinVariance());
      boolean between = box.between() != null && box.between().contains(truth.betweenVariance());
      boolean[] hits = {mean, within, between, mean && within && between};
      Arrays.setAll(shares, i -> shares[i] + (hits[i] ? 1.0 / portfolios : 0));
    }

    return shares;
  }

  private static void assertNominal(double... shares) {
    assertThat(Arrays.stream(shares).boxed())
        .allSatisfy(share -> assertThat(share).isBetween(0.93, 0.98));
  }

  @Test
  void normalTheoryCoversNormalDataWithUnequalVolumes() {
    double[] shares =
        coverage(2000, NORMAL, seed -> normalTheory(ESTIMATED, normal(seed, 40, NORMAL)));
    assertNominal(shares[0], shares[1], shares[2]);
  }

  @Test
  void knownParametersHaveNoIntervalAndTheOthersStillCover() {
    Estimation known =
        new Estimation(BetweenEstimator.UNBIASED, WithinEstimator.POOLED, 10.0, 4.0, null);
    double[] shares = coverage(2000, NORMAL, seed -> normalTheory(known, normal(seed, 8, NORMAL)));
    assertThat(shares).startsWith(0, 0);
    assertNominal(shares[2]);
  }

  @Test
  void theJackknifeCoversCompoundPoissonData() {
    double[] shares =
        coverage(
            600,
            COMPOUND,
            seed -> {
              ExperienceSummary summary = summary(compoundPoisson(seed, 2000), Jackknife.GROUPS);
              return Jackknife.of(ESTIMATED, ESTIMATED.estimate(summary.whole()), summary.groups())
                  .orElseThrow()
                  .at(0.95);
            });
    assertNominal(shares[0], shares[1], shares[2]);
  }

  @Test
  void normalTheoryFallsShortForTheWithinVarianceOfCompoundPoissonData() {
    double[] shares =
        coverage(200, COMPOUND, seed -> normalTheory(ESTIMATED, compoundPoisson(seed, 500)));
    assertThat(shares[1]).isLessThan(0.8);
  }

  @Test
  void autoCoversTheWithinVarianceOfCompoundPoissonData() {
    double[] shares =
        coverage(
            200,
            COMPOUND,
            seed -> {
              TableRow found = Examples.fit("", compoundPoisson(seed, 500)).parameters();
              return new Box(
                  null,
                  new Interval(
                      found.required("within_variance_lower"),
                      found.required("within_variance_upper")),
                  null);
            });

    assertNominal(shares[1]);
  }

  private static ZagoracIntervals zagorac(int seed, int contracts, int periods, double between) {
    SplittableRandom random = new SplittableRandom(seed);
    List<History> portfolio = new ArrayList<>();
    for (int j = 0; j < contracts; j++) {
      double mean = Math.sqrt(between) * random.nextGaussian();
      portfolio.add(
          unitVolumes(
              j,
              DoubleStream.generate(() -> mean + random.nextGaussian()).limit(periods).toArray()));
    }
    return new ZagoracIntervals(summary(portfolio, 1).whole());
  }

  @Test
  void zagoracsIntervalsHoldOnlyWithoutHeterogeneity() {
    assertNominal(
        coverage(1000, new Structure(0, 1, 0), seed -> zagorac(seed, 50, 5, 0).at(0.95))[0]);
    assertThat(coverage(1000, new Structure(0, 1, 1), seed -> zagorac(seed, 50, 5, 1).at(0.95))[0])
        .isBetween(0.70, 0.78);
    Structure wide = new Structure(0, 1, 4);
    assertThat(coverage(1000, wide, seed -> zagorac(seed, 10, 20, 4).at(0.95))[0])
        .isBetween(0.31, 0.41);
    assertThat(coverage(1000, wide, seed -> zagorac(seed, 10, 20, 4).jointlyAt(0.8))[3])
        .isBetween(0.22, 0.32);
  }
}
