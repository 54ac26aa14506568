package org.sparkcredibility.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class AndersonMixingTest {
  /** The plain iteration keeps at least 0.9 of its error in a step, so 4% after these 30. */
  @Property(seed = "12", tries = 200)
  void findsTheFixedPointOfASlowLinearIteration(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(4);
    double[] target = random.doubles(size, -5, 5).toArray();
    double[] speeds = random.doubles(size, 0.01, 0.1).toArray();
    AndersonMixing mixing = new AndersonMixing();
    double[] point = new double[size];
    for (int round = 0; round < 30; round++) {
      double[] at = point;
      point =
          mixing.next(
              at,
              IntStream.range(0, size).mapToDouble(i -> speeds[i] * (target[i] - at[i])).toArray());
    }
    assertThat(point).containsExactly(target, within(1e-6));
  }

  @Property(seed = "13", tries = 200)
  void neverMovesAgainstTheStepAndTakesItPlainlyAfterForgetting(@ForAll long seed) {
    Random random = new Random(seed);
    AndersonMixing mixing = new AndersonMixing();
    for (int round = 0; round < 12; round++) {
      double[] point = random.doubles(3, -1, 1).toArray();
      double[] step = random.doubles(3, -1, 1).toArray();
      double[] next = mixing.next(point, step);
      assertThat(IntStream.range(0, 3).mapToDouble(i -> step[i] * (next[i] - point[i])).sum())
          .isNotNegative();
    }
    mixing.forget();
    assertThat(mixing.next(new double[] {1, 2, 3}, new double[] {0.5, -1, 0}))
        .containsExactly(1.5, 1, 3);
  }
}
