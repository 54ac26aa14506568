package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;
import org.sparkcredibility.model.estimation.Structure;

/**
 * All that matters of a structure function, for claim counts or for claim sizes.
 *
 * @param mean the paper's m: the mean of the contracts' true means
 * @param secondMoment the paper's z: the mean of their squares
 * @param withinVariance the paper's v; for counts, that of one unit of volume
 */
public record Moments(double mean, double secondMoment, double withinVariance)
    implements Serializable {

  public static Moments of(Structure structure) {
    double mean = structure.collectiveMean();
    return new Moments(mean, mean * mean + structure.betweenVariance(), structure.withinVariance());
  }

  public double betweenVariance() {
    return Math.max(secondMoment - mean * mean, 0);
  }

  /** The moments of a population in which the other one has the given share. */
  Moments mixedWith(Moments other, double share) {
    return new Moments(
        mean + share * (other.mean - mean),
        secondMoment + share * (other.secondMoment - secondMoment),
        withinVariance + share * (other.withinVariance - withinVariance));
  }
}
