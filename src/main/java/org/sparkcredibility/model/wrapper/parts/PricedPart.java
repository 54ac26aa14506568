package org.sparkcredibility.model.wrapper.parts;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;

/** The sums over a part's prices, for those of its parameters that only they can give. */
final class PricedPart implements Summary<PricedPart> {
  private static final long serialVersionUID = 1L;

  private final transient PremiumFormula formula;
  private double volume;

  /** Each times the volume: the mean, the premium, and the method's own columns. */
  private final double[] sums;

  private PricedPart(PremiumFormula formula, int columns) {
    this.formula = formula;
    this.sums = new double[columns];
  }

  /** Takes a further pass only if the method has such parameters. */
  static Step withParameters(Method method, Solution part) {
    if (part.formula() instanceof PartFormulas.Flat
        || method.afterPricing(column -> 0).equals(TableRow.EMPTY)) {
      return part;
    }
    List<String> columns =
        Stream.concat(
                Stream.of("mean", "premium"), method.premiumFields().stream().map(Field::name))
            .toList();
    PremiumFormula formula = part.formula();
    int count = columns.size();
    return Step.<PricedPart>summarise(
        () -> new PricedPart(formula, count),
        all ->
            all.volume == 0
                ? part
                : part.withParameters(
                    method.afterPricing(column -> all.sums[columns.indexOf(column)] / all.volume)));
  }

  @Override
  public void add(History history) {
    Price price = formula.price(history);
    if (price.premium() == null) {
      return;
    }
    volume += history.volume();
    sums[0] += history.volume() * history.mean();
    sums[1] += history.volume() * price.premium();
    for (int i = 0; i < price.extras().size(); i++) {
      Object cell = price.extras().get(i);
      sums[2 + i] +=
          history.volume()
              * (cell instanceof Number number
                  ? number.doubleValue()
                  : Boolean.TRUE.equals(cell) ? 1 : 0);
    }
  }

  @Override
  public void merge(PricedPart other) {
    volume += other.volume;
    Arrays.setAll(sums, k -> sums[k] + other.sums[k]);
  }
}
