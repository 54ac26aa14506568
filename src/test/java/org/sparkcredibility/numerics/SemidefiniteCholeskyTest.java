package org.sparkcredibility.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

class SemidefiniteCholeskyTest {
  /** X'X for a design in which some columns are combinations of earlier ones, against an LU. */
  @Property(seed = "11", tries = 200)
  void leavesOutTheDependentColumnsAndSolvesTheRest(@ForAll long seed) {
    Random random = new Random(seed);
    int size = 1 + random.nextInt(8);
    RealMatrix design = MatrixUtils.createRealMatrix(40, size);
    boolean[] excluded = new boolean[size];
    double[][] recipes = new double[size][];
    List<Integer> kept = new ArrayList<>();
    for (int j = 0; j < size; j++) {
      if (j > 0 && random.nextInt(3) == 0) {
        recipes[j] = new double[size];
        for (int earlier : kept) {
          recipes[j][earlier] = random.nextInt(5) - 2;
        }
        design.setColumn(j, design.operate(recipes[j]));
      } else {
        double scale = Math.exp(random.nextGaussian());
        design.setColumn(j, random.doubles(40, -scale, scale).toArray());
        excluded[j] = j > 0 && random.nextInt(5) == 0;
        if (!excluded[j]) {
          kept.add(j);
        }
      }
    }
    RealMatrix gram = design.transpose().multiply(design);
    double[] lower =
        IntStream.range(0, size)
            .boxed()
            .flatMapToDouble(i -> Arrays.stream(gram.getRow(i), 0, i + 1))
            .toArray();
    SemidefiniteCholesky factor = new SemidefiniteCholesky(lower, excluded);

    int[] free = kept.stream().mapToInt(j -> j).toArray();
    RealMatrix inverse =
        new LUDecomposition(gram.getSubMatrix(free, free)).getSolver().getInverse();
    double[] right = random.doubles(size).toArray();
    double[] expected = inverse.operate(IntStream.of(free).mapToDouble(j -> right[j]).toArray());
    double[] solved = factor.solve(right);
    for (int j = 0; j < size; j++) {
      int at = kept.indexOf(j);
      assertThat(factor.isLeftOut(j)).isEqualTo(at < 0);
      assertThat(solved[j]).isCloseTo(at < 0 ? 0 : expected[at], within(1e-8));
      assertThat(factor.inverse()[j][j])
          .isCloseTo(at < 0 ? 0 : inverse.getEntry(at, at), within(1e-8));
      if (recipes[j] != null) {
        assertThat(factor.combination(j)).containsExactly(recipes[j], within(1e-8));
      }
    }
  }
}
