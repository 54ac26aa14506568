package org.sparkcredibility.model.method.limitedfluctuation;

import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.CredibilityFormula;
import org.sparkcredibility.text.Display;

/**
 * Charges {@code z X + (1 - z) mu} with {@code z = min(1, sqrt(volume / standard))}.
 *
 * @param standard the volume that earns full credibility
 * @param observed whether that is observed volume, and not the one that a tariff or an index makes
 *     of it
 */
record SquareRootFormula(double collectiveMean, double standard, boolean observed)
    implements PremiumFormula {
  private double volume(History history) {
    return (observed ? history.observed() : history).volume();
  }

  private double credibility(double volume) {
    return volume == 0 ? 0 : Math.min(1, Math.sqrt(volume / standard));
  }

  @Override
  public Price price(History history) {
    double credibility = credibility(volume(history));
    return Price.of(credibility, credibility * history.mean() + (1 - credibility) * collectiveMean);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    double credibility = credibility(volume(history));
    sheet.add(
        "credibility = min(1, √(%s / %s)) = %s"
            .formatted(Display.of(volume(history)), Display.of(standard), Display.of(credibility)),
        CredibilityFormula.explainBlend("premium", credibility, history.mean(), collectiveMean));
  }
}
