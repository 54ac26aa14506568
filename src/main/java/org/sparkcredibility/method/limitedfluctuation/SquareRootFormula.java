package org.sparkcredibility.method.limitedfluctuation;

import java.util.List;
import org.sparkcredibility.history.History;
import org.sparkcredibility.method.Figures;
import org.sparkcredibility.method.PremiumFormula;
import org.sparkcredibility.method.Price;
import org.sparkcredibility.method.buhlmannstraub.CredibilityFormula;

/**
 * Charges {@code z X + (1 - z) mu} with {@code z = min(1, sqrt(volume / standard))}.
 *
 * @param standard the volume that earns full credibility
 * @param observed whether that is observed volume, and not the one that a tariff or an index makes
 *     of it
 */
public record SquareRootFormula(double collectiveMean, double standard, boolean observed)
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
  public List<String> explain(History history) {
    double credibility = credibility(volume(history));
    return List.of(
        "credibility = min(1, √(%s / %s)) = %s"
            .formatted(Figures.of(volume(history)), Figures.of(standard), Figures.of(credibility)),
        CredibilityFormula.explainBlend("premium", credibility, history.mean(), collectiveMean));
  }
}
