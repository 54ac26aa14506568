package org.sparkcredibility.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sparkcredibility.model.Examples.close;

import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;

class VolumeSketchTest {

  @Property(seed = "1", tries = 25)
  void mergedPartsAgreeWithDirectSums(@ForAll long seed) {
    Random random = new Random(seed);
    int count = 1 + random.nextInt(5000);
    int octaves = 1 + random.nextInt(42);
    double[] volumes = random.doubles(count, -10, octaves - 10).map(x -> Math.pow(2, x)).toArray();
    double[] values = random.doubles(count, 1, 3).toArray();
    VolumeSketch[] parts = {new VolumeSketch(), new VolumeSketch(), new VolumeSketch()};
    for (int j = 0; j < count; j++) {
      parts[Math.min(random.nextInt(12), 2)].add(volumes[j], values[j]);
    }
    parts[0].merge(SerializationUtils.clone(parts[2]));
    parts[0].merge(parts[1]);
    Nodes nodes = parts[0].nodes();

    assertThat(nodes.count()).isEqualTo(count);
    assertThat(nodes.size()).isLessThanOrEqualTo(Math.min(count, 12 * octaves));
    double k = Math.pow(10, random.nextDouble(-6, 7));
    for (DoubleUnaryOperator f :
        List.<DoubleUnaryOperator>of(
            p -> p / (p + k), p -> Math.pow(p / (p + k), 2), p -> p * p, p -> 1 / p)) {
      double[] sums = new double[3];
      for (int j = 0; j < count; j++) {
        for (int power = 0; power < 3; power++) {
          sums[power] += f.applyAsDouble(volumes[j]) * Math.pow(values[j] - 0.5, power);
        }
      }
      close(nodes.sum(f), sums[0], 1e-12);
      close(nodes.weighted(f).sumAbout(0.5), sums[1], 1e-12);
      close(nodes.weighted(f).squaresAbout(0.5), sums[2], 1e-12);
    }
  }

  @Test
  void valuesFarFromZeroKeepTheirDigitsDespiteAWildSmallContract() {
    VolumeSketch sketch = new VolumeSketch();
    sketch.add(1e-30, 0);
    for (int j = 0; j < 1000; j++) {
      sketch.add(1 + j / 1000.0, 1e9 + 0.25);
      sketch.add(1 + j / 1000.0, 1e9 - 0.25);
    }
    Nodes.Weighted weighted = sketch.nodes().weighted(volume -> volume);
    close(weighted.squaresAbout(weighted.mean()) / weighted.total(), 0.0625, 1e-11);
  }

  @Test
  void oneContractMayDwarfTheOthers() {
    VolumeSketch sketch = new VolumeSketch();
    sketch.add(1e20, 0);
    sketch.add(3, 0);
    // 2 a b / (a + b)
    close(sketch.nodes().weighted(volume -> volume).sumWithComplement(volume -> 1), 6, 1e-14);
  }
}
