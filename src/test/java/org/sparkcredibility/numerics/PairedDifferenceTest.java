package org.sparkcredibility.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PairedDifferenceTest {

  @Property(seed = "1")
  void mergedPartsGiveTheRatioEstimatorsStandardError(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 2 + random.nextInt(50);
    double[] volumes = random.doubles(n, 0.1, 100).toArray();
    double[] differences =
        Arrays.stream(volumes).map(p -> p * (3 + random.nextGaussian())).toArray();
    PairedDifference[] parts = {
      new PairedDifference(), new PairedDifference(), new PairedDifference()
    };
    IntStream.range(0, n).forEach(j -> parts[1 + j % 2].add(volumes[j], differences[j]));
    parts[0].merge(parts[1]);
    parts[0].merge(parts[2]);

    double volume = Arrays.stream(volumes).sum();
    double mean = Arrays.stream(differences).sum() / volume;
    double squares =
        IntStream.range(0, n)
            .mapToDouble(j -> Math.pow(differences[j] - mean * volumes[j], 2))
            .sum();
    assertThat(parts[0].mean()).isCloseTo(mean, withinPercentage(1e-10));
    assertThat(parts[0].standardError().orElseThrow())
        .isCloseTo(Math.sqrt(squares * n / (n - 1)) / volume, withinPercentage(1e-8));
  }

  @Test
  void fewContractsNeedMoreThanTwoStandardErrors() {
    // t = 3.46 on 2 degrees of freedom, whose 97.5% point is 4.30.
    PairedDifference difference = new PairedDifference();
    IntStream.of(1, 2, 3).forEach(d -> difference.add(1, d));
    assertThat(difference.isClear()).isFalse();
    IntStream.of(1, 2, 3).forEach(d -> difference.add(1, d));
    assertThat(difference.isClear()).isTrue();
  }
}
