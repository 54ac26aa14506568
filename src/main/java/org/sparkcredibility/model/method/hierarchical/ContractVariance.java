package org.sparkcredibility.model.method.hierarchical;

import java.util.Collection;
import java.util.function.DoubleUnaryOperator;
import org.sparkcredibility.numerics.Roots;

/**
 * The Bichsel-Straub variance of the contracts within their parents, as far as sketches tell it.
 *
 * @param settled false if the value is too far from the first estimate, and another pass must start
 *     from it
 */
record ContractVariance(double value, boolean settled) {
  private static final double USABLE = 1e-3;
  private static final double SETTLED = 1e-10;

  public static ContractVariance of(
      FirstEstimate pilot, Collection<FamilySketch> families, long degrees) {
    boolean exact = families.stream().allMatch(FamilySketch::isExact);
    DoubleUnaryOperator error = variance -> exact ? 0 : pilot.series(variance).error();
    DoubleUnaryOperator excess =
        variance -> {
          FirstEstimate.Series series = pilot.series(variance);
          double squares = families.stream().mapToDouble(f -> f.pooled(series).squares()).sum();
          return squares / (degrees * variance) - 1;
        };
    double near = pilot.structure().betweenVariance();
    boolean upward = excess.applyAsDouble(near) > 0;
    // A root 100 octaves below a positive estimate is rounding, and as good as 0.
    for (int octave = 0; octave < 100; octave++) {
      double far = upward ? 2 * near : near / 2;
      if (error.applyAsDouble(far) > USABLE) {
        return new ContractVariance(far, false);
      }
      if ((excess.applyAsDouble(far) > 0) != upward) {
        double root =
            Roots.between(excess::applyAsDouble, Math.min(near, far), Math.max(near, far));
        return new ContractVariance(root, error.applyAsDouble(root) < SETTLED);
      }
      near = far;
    }
    return new ContractVariance(near, !upward);
  }
}
