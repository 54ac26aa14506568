package org.sparkcredibility.model.method.robust;

import java.util.List;
import java.util.Objects;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.CredibilityFormula;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.text.Display;

/**
 * With {@code tau² = w + v / P} and {@code s = clip((X - mu) / tau, ±k) / tau}, charges {@code X -
 * (v / P) s} under limited translation and {@code mu + w s} under bounded influence. Both are
 * Bühlmann-Straub where the cap does not bind.
 */
record CappedFormula(Safeguard safeguard, ClippingPoint cap, Structure structure)
    implements PremiumFormula {
  static final List<Field> FIGURES = List.of(Field.flag("capped"));

  @Override
  public Price price(History history) {
    double volume = history.volume();
    double distance = distance(history);
    if (Math.abs(distance) <= cap.k()) {
      return Price.of(structure.credibility(volume), structure.premium(volume, history.mean()))
          .withFigures(FIGURES, false);
    }
    double credibility = structure.credibility(volume);
    double kept = cap.k() / Math.abs(distance);
    // The effective weight of the contract's own mean, with which the credibility formula gives
    // this premium.
    double weight =
        safeguard == Safeguard.LIMITED_TRANSLATION
            ? 1 - kept * (1 - credibility)
            : kept * credibility;
    return Price.of(weight, weight * history.mean() + (1 - weight) * structure.collectiveMean())
        .withFigures(FIGURES, true);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    double distance = distance(history);
    double credibility = structure.credibility(history.volume());
    boolean capped = Math.abs(distance) > cap.k();
    sheet.add(CredibilityFormula.explainCredibility(structure, history.volume()));
    sheet.add(
        "distance = (%s - %s) / %s = %s standard deviations, %s the cap of %s"
            .formatted(
                Display.of(history.mean()),
                Display.of(structure.collectiveMean()),
                Display.of(Math.sqrt(structure.varianceOfMean(history.volume()))),
                Display.of(distance),
                capped ? "beyond" : "within",
                Display.of(cap.k())));
    double weight = Objects.requireNonNull(price(history).credibility());
    if (capped) {
      String own = Display.of(credibility);
      sheet.add(
          "credibility under the cap = %s × %s / %s = %s"
              .formatted(
                  safeguard == Safeguard.LIMITED_TRANSLATION ? "1 - (1 - " + own + ")" : own,
                  Display.of(cap.k()),
                  Display.of(Math.abs(distance)),
                  Display.of(weight)));
    }
    sheet.add(
        CredibilityFormula.explainBlend(
            "premium", weight, history.mean(), structure.collectiveMean()));
  }

  private double distance(History history) {
    double variance = history.volume() == 0 ? 0 : structure.varianceOfMean(history.volume());
    return variance == 0 ? 0 : (history.mean() - structure.collectiveMean()) / Math.sqrt(variance);
  }
}
