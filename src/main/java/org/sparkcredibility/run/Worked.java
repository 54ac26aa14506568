package org.sparkcredibility.run;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Worksheet;

/**
 * A contract's premium or a book row's rate, worked through.
 *
 * @param keys the contract's segments, levels and own keys
 * @param steps from what would be paid without experience to the result; none if there is no price
 */
public record Worked(List<String> keys, Worksheet sheet, List<Stage> steps, String status)
    implements Serializable {

  /** The step that gives the indicated rate. */
  public static final String LOADING = "loading";

  /**
   * One step of a product.
   *
   * @param factor what leads to the amount from the one before; null in the first step, and after
   *     an amount of 0
   */
  public record Stage(String name, @Nullable Double factor, double amount)
      implements Serializable {}

  /** Appends the step that leads to an amount. */
  public static void reach(List<Stage> steps, String name, double amount) {
    double before = steps.isEmpty() ? 0 : steps.get(steps.size() - 1).amount();
    steps.add(new Stage(name, before == 0 ? null : amount / before, amount));
  }

  /**
   * The steps to a premium, from what would be paid without experience rating if that is above 0.
   */
  public static List<Stage> toPremium(double base, boolean onTariff, double premium) {
    List<Stage> steps = new ArrayList<>();
    if (base > 0) {
      reach(steps, onTariff ? "tariff rate" : "premium without experience", base);
    }
    reach(steps, base > 0 ? "experience factor" : "premium", premium);
    return steps;
  }

  /** The amount after a step, if there is such a step. */
  public Optional<Double> after(String step) {
    return steps.stream().filter(own -> own.name().equals(step)).map(Stage::amount).findFirst();
  }

  /** The premium or the rate, if there is one. */
  public Optional<Double> result() {
    return steps.isEmpty() ? Optional.empty() : Optional.of(steps.get(steps.size() - 1).amount());
  }
}
