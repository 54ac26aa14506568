package org.sparkcredibility.method.limitedfluctuation;

import java.util.List;
import org.sparkcredibility.history.History;
import org.sparkcredibility.method.Figures;
import org.sparkcredibility.method.PremiumFormula;
import org.sparkcredibility.method.Price;
import org.sparkcredibility.method.buhlmannstraub.CredibilityFormula;

/**
 * Charges {@code z X + (1 - z) mu} with {@code z = min(1, sqrt(claims / standard))}, where a
 * contract's losses are its number of claims.
 *
 * @param standard the number of claims that earns full credibility
 * @param observed whether they are counted before a tariff rescales them; false only in models of
 *     format 2
 */
public record ClaimCountFormula(double collectiveMean, double standard, boolean observed)
    implements PremiumFormula {
  private double claims(History history) {
    History counted = observed ? history.observed() : history;
    return Math.max(counted.volume() * counted.mean(), 0);
  }

  private double credibility(History history) {
    return Math.min(1, Math.sqrt(claims(history) / standard));
  }

  @Override
  public Price price(History history) {
    double credibility = credibility(history);
    return Price.of(credibility, credibility * history.mean() + (1 - credibility) * collectiveMean);
  }

  @Override
  public List<String> explain(History history) {
    double credibility = credibility(history);
    return List.of(
        "credibility = min(1, √(%s claims / %s)) = %s"
            .formatted(Figures.of(claims(history)), Figures.of(standard), Figures.of(credibility)),
        CredibilityFormula.explainBlend("premium", credibility, history.mean(), collectiveMean));
  }
}
