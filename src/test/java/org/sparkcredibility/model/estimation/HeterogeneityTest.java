package org.sparkcredibility.model.estimation;

import static org.sparkcredibility.model.Examples.close;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.numerics.Roots;
import org.sparkcredibility.numerics.VolumeSketch;

/** The figures are those of Dubey and Gisler (1981). */
class HeterogeneityTest {

  private static Heterogeneity twoContracts(double firstSquare, double secondSquare) {
    VolumeSketch sketch = new VolumeSketch();
    sketch.add(10, Math.sqrt(firstSquare));
    sketch.add(1, Math.sqrt(secondSquare));
    return new Heterogeneity(sketch.nodes(), 10, 0.0);
  }

  private static double quadraticWeights(Heterogeneity example, double w) {
    return example.classOne(volume -> Math.pow(volume / (volume * w + 10), 2));
  }

  @Test
  void theExampleOfSection45HasThreeRootsAndTheSmallestIsTaken() {
    Heterogeneity example = twoContracts(0.807018, 47.087719);
    for (double root : new double[] {1, 2, 4.4474}) {
      close(quadraticWeights(example, root), root, 1e-5);
    }
    close(example.estimate(BetweenEstimator.QUADRATIC), 1, 1e-4);
    // With a known mean the likelihood equation is the same one.
    close(example.estimate(BetweenEstimator.REML), 1, 1e-4);
  }

  @Test
  void twoRootsWithinOneStepOfTheScanAreNotMissed() {
    close(Roots.smallest(x -> (1 - x) * (1.001 - x) * (50 - x), 0.013), 1, 1e-10);
  }

  @ParameterizedTest
  @CsvSource({"1, 4.13, 5.72", "5, 29.88, 26.12"})
  void theEstimatorsHaveTheVariancesOfSection5(double w, double unbiased, double bichselStraub) {
    close(variance(BetweenEstimator.UNBIASED, w), unbiased, 2e-3);
    close(variance(BetweenEstimator.BICHSEL_STRAUB, w), bichselStraub, 2e-3);
  }

  /** By the delta method: each squared mean has the variance {@code 2 (w + v / P)²}. */
  private static double variance(BetweenEstimator estimator, double w) {
    double[] volumes = {1, 1, 1, 1, 1, 8};
    double sum = 0;
    for (int moved = 0; moved < volumes.length; moved++) {
      VolumeSketch sketch = new VolumeSketch();
      for (int j = 0; j < volumes.length; j++) {
        sketch.add(volumes[j], Math.sqrt((w + 5 / volumes[j]) * (j == moved ? 1 + 1e-6 : 1)));
      }
      sum +=
          2
              * Math.pow(
                  (new Heterogeneity(sketch.nodes(), 5, 0.0).estimate(estimator) - w) / 1e-6, 2);
    }
    return sum;
  }

  @Test
  void aBetweenVarianceNextToZeroIsFoundWhereTheIterationCrawls() {
    VolumeSketch sketch = new VolumeSketch();
    sketch.add(1, Math.sqrt(1 + 1e-7));
    Heterogeneity faint = new Heterogeneity(sketch.nodes(), 1, 0.0);
    for (BetweenEstimator estimator : BetweenEstimator.values()) {
      close(faint.estimate(estimator), 1e-7, 1e-7);
    }
  }
}
