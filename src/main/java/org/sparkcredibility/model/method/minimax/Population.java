package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;

/**
 * The joint moments of a contract's loss X and claim count K per unit of volume. Unlike a pair of
 * independent structure functions, any mixture of populations is again one.
 *
 * @param signal the covariances of the true means
 * @param noise the expected covariances about those means, for one unit of volume
 */
record Population(double loss, double count, Covariances signal, Covariances noise)
    implements Serializable {

  /** The variances of loss and count, and their covariance. */
  public record Covariances(double ofLoss, double mixed, double ofCount) implements Serializable {
    Covariances plus(Covariances other, double own, double theirs) {
      return new Covariances(
          own * ofLoss + theirs * other.ofLoss,
          own * mixed + theirs * other.mixed,
          own * ofCount + theirs * other.ofCount);
    }
  }

  static Population of(Moments counts, Moments sizes) {
    double between = counts.betweenVariance();
    double within = counts.withinVariance();
    return new Population(
        counts.mean() * sizes.mean(),
        counts.mean(),
        new Covariances(
            counts.secondMoment() * sizes.betweenVariance() + between * sizes.mean() * sizes.mean(),
            between * sizes.mean(),
            between),
        new Covariances(
            counts.mean() * sizes.withinVariance() + within * sizes.secondMoment(),
            within * sizes.mean(),
            within));
  }

  /** The population in which the other one has the given share. */
  Population mixedWith(Population other, double share) {
    double lossGap = other.loss - loss;
    double countGap = other.count - count;
    Covariances gap = new Covariances(lossGap * lossGap, lossGap * countGap, countGap * countGap);
    return new Population(
        loss + share * lossGap,
        count + share * countGap,
        signal.plus(other.signal, 1 - share, share).plus(gap, 1, share * (1 - share)),
        noise.plus(other.noise, 1 - share, share));
  }

  /** The rule with the least risk in this population: the regression of the true premium. */
  Rule bayesRule(Rule.Form form, double volume) {
    if (volume == 0) {
      return new Rule(0, 0, loss);
    }
    Covariances seen = signal.plus(noise, 1, 1 / volume);
    double determinant = seen.ofLoss * seen.ofCount - seen.mixed * seen.mixed;
    double a = seen.ofLoss > 0 ? signal.ofLoss / seen.ofLoss : 0;
    double b = 0;
    // Where the count is fixed, or the loss a multiple of it, the count has nothing to add.
    if (form == Rule.Form.ABD && determinant > 1e-12 * seen.ofLoss * seen.ofCount) {
      a = (signal.ofLoss * seen.ofCount - signal.mixed * seen.mixed) / determinant;
      b = (signal.mixed * noise.ofLoss - signal.ofLoss * noise.mixed) / volume / determinant;
    }
    return new Rule(a, b, (1 - a) * loss - b * count);
  }
}
