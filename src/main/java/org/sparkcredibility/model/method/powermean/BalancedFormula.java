package org.sparkcredibility.model.method.powermean;

import java.util.List;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.CredibilityFormula;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.text.Display;

/**
 * Charges {@code scale × (z Y + (1 - z) mu)^(1 / alpha)}, where Y is the contract's mean power.
 *
 * @param powers the structure of the ratios' powers
 * @param scale the factor that made the fitted premiums add up to the losses
 */
record BalancedFormula(Power power, Structure powers, double scale) implements PremiumFormula {

  @Override
  public Price price(History history) {
    if (!power.takes(history)) {
      return Price.none(Power.NEGATIVE_RATIO);
    }
    double premium = premium(history.volume(), meanPower(history));
    return Double.isFinite(premium)
        ? Price.of(powers.credibility(history.volume()), premium)
        : Price.none(Power.OVERFLOW);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    sheet.periods(
        history,
        List.of(
            Worksheet.Figures.summed("volume", history::volume),
            Worksheet.Figures.averaged("power", i -> power.of(history.ratio(i)), history::volume)));
    double volume = history.volume();
    double mean = meanPower(history);
    sheet.add(
        "mean of %s = %s".formatted(power.explain(), Display.of(mean)),
        CredibilityFormula.explainCredibility(powers, volume),
        CredibilityFormula.explainBlend(
            "blended power", powers.credibility(volume), mean, powers.collectiveMean()),
        "premium = %s × %s = %s"
            .formatted(
                Display.of(scale),
                power.explainInverse(powers.premium(volume, mean)),
                Display.of(premium(volume, mean))));
  }

  double meanPower(History history) {
    return history.mapRatios(power::of).mean();
  }

  double premium(double volume, double meanPower) {
    double blend = powers.premium(volume, meanPower);
    // A blend of powers can fall below 0 only by rounding.
    return scale * power.inverse(power.alpha() == 1 ? blend : Math.max(blend, 0));
  }
}
