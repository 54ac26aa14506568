package org.sparkcredibility.model.method.minimax;

import java.util.List;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.CredibilityFormula;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.text.Display;

/**
 * Bühlmann-Straub with {@code w + D²} as the between variance. Its squared error is at most {@code
 * (1 - z) (w + D²)} anywhere in the box.
 *
 * @param worst the middle of the mean's range, and the upper ends of the variances'
 * @param meanHalfWidth D: half the width of the mean's range
 */
record BoxFormula(Structure worst, double meanHalfWidth) implements PremiumFormula {

  @Override
  public Price price(History history) {
    Structure widened = widened();
    double credibility = widened.credibility(history.volume());
    double worstCase = (1 - credibility) * widened.betweenVariance();
    return Price.of(credibility, widened.premium(history.volume(), history.mean()))
        .withStandardError(Math.sqrt(worstCase))
        .withFigures(List.of(Minimax.WORST_CASE), worstCase);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    sheet.add(
        "between variance, widened by the doubt about the mean = %s + %s² = %s"
            .formatted(
                Display.of(worst.betweenVariance()),
                Display.of(meanHalfWidth),
                Display.of(widened().betweenVariance())));
    new CredibilityFormula(widened(), 0).explain(history, sheet);
  }

  private Structure widened() {
    return new Structure(
        worst.collectiveMean(),
        worst.withinVariance(),
        worst.betweenVariance() + meanHalfWidth * meanHalfWidth);
  }
}
