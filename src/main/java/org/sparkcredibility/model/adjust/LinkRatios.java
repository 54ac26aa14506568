package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * One segment's development pattern. The share that is developed is known at some ages, linear
 * between them, 0 at the origin, and flat after the last.
 *
 * @param ages ascending
 * @param ratios from each age to the next, as selected
 * @param indicated the same before any was selected
 * @param origin the age at which a period begins
 * @param step the distance between the ages, if losses are interpolated to them; otherwise 0
 * @param tail the fitted factor from the last age on, or 1
 * @param own the links in which contracts have credibility
 */
public record LinkRatios(
    List<Double> ages,
    List<Double> ratios,
    List<Double> indicated,
    double origin,
    double step,
    double tail,
    List<OwnLink> own)
    implements Serializable {
  /** The pattern of a segment whose losses are taken as they stand. */
  public static final LinkRatios NONE =
      new LinkRatios(List.of(), List.of(), List.of(), 0, 0, 1, List.of());

  private static final double LEAST_FITTED = 1.00001;
  private static final int EXTRAPOLATED = 100;
  private static final double LONGEST_TAIL = 1000;

  /**
   * A link in which a contract has the credibility {@code earlier losses / (earlier losses + k)}.
   *
   * @param link its place among the ratios
   * @param mean of the contracts' own ratios, weighted by their earlier losses
   */
  public record OwnLink(int link, double k, double mean) implements Serializable {}

  static LinkRatios of(AgeGrid grid, double origin, List<Double> indicated) {
    return new LinkRatios(
        DoubleStream.of(grid.ages()).boxed().toList(),
        indicated,
        indicated,
        origin,
        grid.step(),
        1,
        List.of());
  }

  AgeGrid grid() {
    return new AgeGrid(ages.stream().mapToDouble(age -> age).toArray(), step);
  }

  /** The product of the link ratios from each age on, without the tail. */
  public double[] toLastAge() {
    double[] products = new double[ages.size()];
    multiply(ratios.stream().mapToDouble(ratio -> ratio).toArray(), products);
    return products;
  }

  static void multiply(double[] links, double[] products) {
    for (int k = products.length - 1; k >= 0; k--) {
      products[k] = k == links.length ? 1 : links[k] * products[k + 1];
    }
  }

  /** The factor from any age to the last, without the tail. */
  DoubleUnaryOperator development() {
    double[] known = grid().ages();
    double[] products = toLastAge();
    return age -> development(known, products, age);
  }

  /** The factor from an age to the last, given those from the ages of the grid. */
  double development(double[] known, double[] products, double age) {
    int found = Arrays.binarySearch(known, age);
    int later = -found - 1;
    if (found >= 0 || later == known.length) {
      return found >= 0 ? products[found] : 1;
    }
    double before = later == 0 ? origin : known[later - 1];
    double share = later == 0 ? 0 : 1 / products[later - 1];
    return 1 / (share + (1 / products[later] - share) * (age - before) / (known[later] - before));
  }

  /** The indicated pattern with a job's selected link ratios and fitted tail. */
  LinkRatios selecting(PatternRules rules) {
    List<Double> selected =
        IntStream.range(0, indicated.size())
            .mapToObj(k -> rules.selected().getOrDefault(ages.get(k), indicated.get(k)))
            .toList();
    return new LinkRatios(
        ages,
        selected,
        indicated,
        origin,
        step,
        rules.fittedTail() ? fittedTail(selected).orElse(1) : 1,
        rules.scope() == PatternRules.Scope.CONTRACT ? own : List.of());
  }

  /**
   * The product of the next hundred links, on a line through log(link - 1); empty unless three
   * links or more fall.
   */
  static OptionalDouble fittedTail(List<Double> links) {
    SimpleRegression line = new SimpleRegression();
    for (int k = 0; k < links.size(); k++) {
      if (links.get(k) > LEAST_FITTED) {
        line.addData(k, Math.log(links.get(k) - 1));
      }
    }
    double tail =
        IntStream.range(links.size(), links.size() + EXTRAPOLATED)
            .mapToDouble(k -> 1 + Math.exp(line.predict(k)))
            .reduce(1, (product, link) -> product * link);
    return line.getN() >= 3 && line.getSlope() < 0 && tail < LONGEST_TAIL
        ? OptionalDouble.of(tail)
        : OptionalDouble.empty();
  }

  LinkRatios withOwn(List<OwnLink> links) {
    return new LinkRatios(ages, ratios, indicated, origin, step, tail, links);
  }

  /** The pooled pattern as far as a shorter one goes, with that one's tail. */
  LinkRatios asFarAs(LinkRatios shorter) {
    if (ages.isEmpty() || shorter.ages.isEmpty()) {
      return withOwn(List.of());
    }
    List<Double> kept =
        Stream.concat(
                ages.stream().filter(age -> age < shorter.lastAge()), Stream.of(shorter.lastAge()))
            .toList();
    DoubleUnaryOperator factor = development();
    List<Double> links =
        IntStream.range(1, kept.size())
            .mapToObj(
                k -> factor.applyAsDouble(kept.get(k - 1)) / factor.applyAsDouble(kept.get(k)))
            .toList();
    return new LinkRatios(kept, links, links, origin, step, shorter.tail, List.of());
  }

  /** The last age of the triangle; infinite if it has none. */
  public double lastAge() {
    return ages.isEmpty() ? Double.POSITIVE_INFINITY : ages.get(ages.size() - 1);
  }
}
