package org.sparkcredibility.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ValueSketchTest {
  @Property(tries = 30, seed = "24")
  void quantilesAreNearTheTrueOnesHoweverTheValuesAreSplit(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 20_000) int count,
      @ForAll @IntRange(min = 1, max = 40) int parts) {
    Random random = new Random(seed);
    double[] values =
        DoubleStream.generate(
                () -> Math.exp(random.nextGaussian()) * (random.nextInt(5) == 0 ? -1 : 1))
            .limit(count)
            .sorted()
            .toArray();
    ValueSketch whole = new ValueSketch();
    List<ValueSketch> split = Stream.generate(ValueSketch::new).limit(parts).toList();
    for (double value : values) {
      whole.add(value, 0.1);
      split.get(random.nextInt(parts)).add(value, 0.1);
    }
    ValueSketch merged = new ValueSketch();
    split.forEach(merged::merge);
    double[] shares = {0.0625, 0.5, 0.875};
    assertThat(merged.values().keySet())
        .hasSizeLessThanOrEqualTo(1024)
        .isEqualTo(whole.values().keySet());
    assertThat(merged.quantiles(shares)).isEqualTo(whole.quantiles(shares));
    for (double share : shares) {
      assertThat(merged.quantiles(share)[0])
          .isCloseTo(values[(int) Math.ceil(share * count) - 1], withinPercentage(3.2));
    }
  }
}
