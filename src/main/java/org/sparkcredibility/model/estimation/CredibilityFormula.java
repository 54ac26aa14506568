package org.sparkcredibility.model.estimation;

import java.util.List;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.text.Display;

/**
 * Charges {@code z X + (1 - z) mu}, with the squared error {@code (1 - z) w + (1 - z)² Var(mu)}.
 *
 * @param varianceOfCollectiveMean 0 when the collective mean is known
 */
public record CredibilityFormula(Structure structure, double varianceOfCollectiveMean)
    implements PremiumFormula {

  @Override
  public Price price(History history) {
    double credibility = structure.credibility(history.volume());
    double rest = 1 - credibility;
    double error = rest * (structure.betweenVariance() + rest * varianceOfCollectiveMean);
    return Price.of(credibility, structure.premium(history.volume(), history.mean()))
        .withStandardError(Math.sqrt(error));
  }

  @Override
  public List<String> explain(History history) {
    return List.of(
        explainCredibility(structure, history.volume()),
        explainBlend(
            "premium",
            structure.credibility(history.volume()),
            history.mean(),
            structure.collectiveMean()));
  }

  /** The line of arithmetic that gives a volume its credibility. */
  public static String explainCredibility(Structure structure, double volume) {
    if (structure.withinVariance() == 0) {
      return "credibility = 1, because the within variance is 0";
    }
    String signal = Display.of(volume) + " × " + Display.of(structure.betweenVariance());
    return "credibility = %s / (%s + %s) = %s"
        .formatted(
            signal,
            signal,
            Display.of(structure.withinVariance()),
            Display.of(structure.credibility(volume)));
  }

  /** The line of arithmetic that blends a contract's own mean with the collective one. */
  public static String explainBlend(
      String result, double credibility, double own, double collective) {
    return "%s = %s × %s + (1 - %s) × %s = %s"
        .formatted(
            result,
            Display.of(credibility),
            Display.of(own),
            Display.of(credibility),
            Display.of(collective),
            Display.of(credibility * own + (1 - credibility) * collective));
  }
}
