package org.sparkcredibility.model.wrapper.tariff;

import java.util.List;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.text.Display;

/** Compares premiums with losses, which a variance power other than 1 does not keep equal. */
final class BalanceSums implements Summary<BalanceSums> {

  /**
   * How far the balance factor may lie from 1. Beyond that the model does not fit, or a few rows
   * decide.
   */
  private static final double FARTHEST = 0.1;

  /** Levels that are normal in their logarithms get their median, which leaves the total short. */
  private static final double HIGHEST_WITH_LOG_LEVELS = 1.5;

  /** Premiums that miss the losses by this factor, either way, are not ok. */
  private static final double UNTRUSTED = 2;

  private static final String OUT_OF_BALANCE = "out-of-balance";

  private final transient TariffFormula<?> formula;
  private double loss;
  private double premium;
  private double relativeLoss;
  private double relativePremium;

  BalanceSums(TariffFormula<?> formula) {
    this.formula = formula;
  }

  @Override
  public void add(History history) {
    double[] rates = formula.tariff().rates(history.rows());
    History relative = formula.relative(history, rates);
    Double factor = formula.experience(relative, null).premium();
    if (factor != null) {
      for (int row = 0; row < rates.length; row++) {
        premium += history.rows().volume(row) * rates[row] * factor;
      }
      loss += history.volume() * history.mean();
      relativeLoss += relative.volume() * relative.mean();
      relativePremium += relative.volume() * factor;
    }
  }

  @Override
  public void merge(BalanceSums other) {
    loss += other.loss;
    premium += other.premium;
    relativeLoss += other.relativeLoss;
    relativePremium += other.relativePremium;
  }

  /**
   * Scales the premiums so that they add up to the losses, or warns if that takes too much.
   *
   * @param keepLevel whether the method set them apart from its own losses on purpose, as a trend
   *     does
   * @param logLevels whether the tariff has credible levels that are normal in their logarithms
   */
  Solution balance(Solution solution, boolean keepLevel, boolean logLevels) {
    double highest = logLevels ? HIGHEST_WITH_LOG_LEVELS : 1 + FARTHEST;
    double factor = loss / premium * (keepLevel ? relativePremium / relativeLoss : 1);
    if (!Double.isFinite(factor)) {
      return solution;
    }
    if (factor < 1 - FARTHEST || factor > highest) {
      boolean trusted =
          (factor > 1 / UNTRUSTED && factor < UNTRUSTED) || !solution.status().equals(Price.OK);
      return (trusted ? solution : solution.withStatus(OUT_OF_BALANCE))
          .withWarnings(
              List.of(
                  "The premiums do not balance: on the fitted rows they come to %s, against losses of %s. They were left as they are, since the factor needed, %s, is outside 0.9 to %s. Either the model does not fit, or a few rows decide the total; look at the largest risks, or lower model.tariff.variance-power."
                      .formatted(
                          Display.of(premium),
                          Display.of(loss),
                          Display.of(factor),
                          Display.of(highest))));
    }
    return solution
        .withFormula(((TariffFormula<?>) solution.formula()).withBalance(factor))
        .withParameters(TableRow.EMPTY.with(OnTariff.BALANCE_FACTOR, factor));
  }
}
