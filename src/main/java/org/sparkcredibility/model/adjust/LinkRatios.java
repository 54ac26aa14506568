package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * One segment's chain ladder.
 *
 * @param ages ascending
 * @param ratios from each age to the next
 */
public record LinkRatios(List<Double> ages, List<Double> ratios) implements Serializable {
  /** The chain ladder of a segment whose losses are taken as they stand. */
  public static final LinkRatios NONE = new LinkRatios(List.of(), List.of());

  /** The product of the link ratios from each age on. */
  public double[] toLastAge() {
    double[] products = new double[ages.size()];
    for (int k = products.length - 1; k >= 0; k--) {
      products[k] = k == ratios.size() ? 1 : ratios.get(k) * products[k + 1];
    }
    return products;
  }

  /**
   * The factor from any age to the last. Between two ages it is interpolated, and before the first
   * it is that one's.
   */
  DoubleUnaryOperator development() {
    double[] known = ages.stream().mapToDouble(age -> age).toArray();
    double[] products = toLastAge();
    return age -> {
      int found = Arrays.binarySearch(known, age);
      int later = found >= 0 ? found : -found - 1;
      if (later == known.length) {
        return 1;
      }
      return found >= 0 || later == 0
          ? products[later]
          : products[later]
              * Math.pow(
                  ratios.get(later - 1), (known[later] - age) / (known[later] - known[later - 1]));
    };
  }

  /** The link ratios as far as an age. */
  public LinkRatios upTo(double age) {
    int count = (int) ages.stream().filter(own -> own <= age).count();
    return count == 0
        ? NONE
        : new LinkRatios(
            List.copyOf(ages.subList(0, count)), List.copyOf(ratios.subList(0, count - 1)));
  }

  /** The last age of the triangle; infinite if it has none. */
  public double lastAge() {
    return ages.isEmpty() ? Double.POSITIVE_INFINITY : ages.get(ages.size() - 1);
  }
}
