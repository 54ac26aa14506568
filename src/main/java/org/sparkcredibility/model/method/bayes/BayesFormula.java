package org.sparkcredibility.model.method.bayes;

import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.CredibilityFormula;
import org.sparkcredibility.text.Display;

/** Charges the posterior mean. Its squared error, before the data are seen, is (1 - z) w. */
record BayesFormula(ConjugatePair pair) implements PremiumFormula {
  private record Evidence(double weight, double total) {}

  @Override
  public Price price(History history) {
    for (int i = 0; i < history.observations(); i++) {
      if (pair.objection(history.volume(i), history.ratio(i)) != null) {
        return Price.none("outside-support");
      }
    }
    Evidence evidence = evidence(history);
    double credibility = pair.credibility(evidence.weight());
    Price price = Price.of(credibility, pair.posteriorMean(evidence.weight(), evidence.total()));
    Double between = pair.betweenVariance();
    return between == null || pair.likelihood() == Likelihood.PARETO
        ? price
        : price.withStandardError(Math.sqrt((1 - credibility) * between));
  }

  private Evidence evidence(History history) {
    double weight = 0;
    double total = 0;
    for (int i = 0; i < history.observations(); i++) {
      weight += pair.weight(history.volume(i), history.ratio(i));
      total += pair.total(history.volume(i), history.ratio(i));
    }
    return new Evidence(weight, total);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    Evidence evidence = evidence(history);
    String own = Display.of(evidence.weight());
    String prior = Display.of(pair.priorWeight());
    double credibility = pair.credibility(evidence.weight());
    String first =
        "credibility = %s / (%s + %s) = %s".formatted(own, own, prior, Display.of(credibility));
    if (pair.likelihood() != Likelihood.PARETO) {
      sheet.add(
          first,
          CredibilityFormula.explainBlend(
              "premium", credibility, history.mean(), pair.priorMean()));
      return;
    }
    sheet.add(
        "sum of log(claim / %s) = %s".formatted(Display.of(pair.bound()), own),
        first,
        "tail index = (%s × %s + %s) / (%s + %s) = %s"
            .formatted(
                prior,
                Display.of(pair.priorMean()),
                Display.of(evidence.total()),
                prior,
                own,
                Display.of(pair.posteriorMean(evidence.weight(), evidence.total()))));
  }
}
