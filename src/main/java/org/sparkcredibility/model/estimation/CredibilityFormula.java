package org.sparkcredibility.model.estimation;

import org.sparkcredibility.exhibit.Worksheet;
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
    if (isPooled(history)) {
      return Price.of(0, structure.collectiveMean())
          .withStandardError(Math.sqrt(varianceOfCollectiveMean));
    }
    double credibility = structure.credibility(history.volume());
    double rest = 1 - credibility;
    double error = rest * (structure.betweenVariance() + rest * varianceOfCollectiveMean);
    return Price.of(credibility, structure.premium(history.volume(), history.mean()))
        .withStandardError(Math.sqrt(error));
  }

  /**
   * Without any variance, as in a layer that had no claims, the weight is 0 / 0 and counts as 1.
   * That is harmless only at the collective mean: a first claim there must not be charged in full.
   */
  private boolean isPooled(History history) {
    return structure.withinVariance() == 0
        && structure.betweenVariance() == 0
        && Math.abs(history.mean() - structure.collectiveMean())
            > 1e-9 * Math.abs(structure.collectiveMean());
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    if (isPooled(history)) {
      sheet.add(
          "credibility = 0, because both variances are 0",
          explainBlend("premium", 0, history.mean(), structure.collectiveMean()));
      return;
    }
    sheet.add(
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
    return "credibility = volume × between variance / (that + within variance) = %s / (%s + %s) = %s"
        .formatted(
            signal,
            signal,
            Display.of(structure.withinVariance()),
            Display.of(structure.credibility(volume)));
  }

  /** The line of arithmetic that blends a contract's own mean with the collective one. */
  public static String explainBlend(
      String result, double credibility, double own, double collective) {
    return "%s = credibility × own + (1 - credibility) × collective = %s × %s + (1 - %s) × %s = %s"
        .formatted(
            result,
            Display.of(credibility),
            Display.of(own),
            Display.of(credibility),
            Display.of(collective),
            Display.of(credibility * own + (1 - credibility) * collective));
  }
}
