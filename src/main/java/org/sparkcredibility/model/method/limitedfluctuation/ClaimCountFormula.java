package org.sparkcredibility.model.method.limitedfluctuation;

import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.AdjustedHistories;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.CredibilityFormula;
import org.sparkcredibility.text.Display;

/**
 * Charges {@code z X + (1 - z) mu} with {@code z = min(1, sqrt(claims / standard))}, where the
 * number of claims is a contract's losses, or stands in a column of its own.
 *
 * @param standard the number of claims that earns full credibility
 * @param observed whether they are counted before a tariff rescales them; false only in models of
 *     format 2
 * @param column the one that counts the claims, if the losses are amounts; else empty
 */
record ClaimCountFormula(double collectiveMean, double standard, boolean observed, String column)
    implements PremiumFormula {
  private double claims(History history) {
    History counted = observed ? history.observed() : history;
    counted = column.isEmpty() ? counted : AdjustedHistories.withoutTrend(counted.seeing(column));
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
  public void explain(History history, Worksheet sheet) {
    double credibility = credibility(history);
    sheet.add(
        "credibility = min(1, √(%s claims / %s)) = %s"
            .formatted(Display.of(claims(history)), Display.of(standard), Display.of(credibility)),
        CredibilityFormula.explainBlend("premium", credibility, history.mean(), collectiveMean));
  }
}
