package org.sparkcredibility.model.method.hierarchical;

import java.io.Serializable;

/**
 * A priced node above the contracts.
 *
 * @param weight the sum of its children's credibilities, or of their weights if their variance is 0
 * @param mean its children's mean with those weights
 * @param squaredError the premium's mean squared error, taking the variances as given
 */
record Node(double weight, double mean, double credibility, double premium, double squaredError)
    implements Serializable {

  /**
   * Prices a child at {@code z X + (1 - z) premium}, with the error {@code (1 - z) w + (1 - z)²
   * error}.
   */
  public Node child(double childWeight, double childMean, double childCredibility, double between) {
    double rest = 1 - childCredibility;
    return new Node(
        childWeight,
        childMean,
        childCredibility,
        childCredibility * childMean + rest * premium,
        rest * (between + rest * squaredError));
  }
}
