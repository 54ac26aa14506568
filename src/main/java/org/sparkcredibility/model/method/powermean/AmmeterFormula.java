package org.sparkcredibility.model.method.powermean;

import java.util.List;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.text.Display;

/** Charges {@code ((gamma_0 - gamma_k) mu + gamma_k Y)^(1 / alpha)} (Ammeter 1980, section 3). */
record AmmeterFormula(Power power, AmmeterEstimators.Formula formula) implements PremiumFormula {

  @Override
  public Price price(History history) {
    if (!power.takes(history)) {
      return Price.none(Power.NEGATIVE_RATIO);
    }
    double weight = formula.weight(history.volume());
    double base = formula.base(history.volume(), meanPower(power, history));
    if (base < 0) {
      return new Price(weight, null, "negative-base");
    }
    double premium = power.inverse(base);
    return Double.isFinite(premium) ? Price.of(weight, premium) : Price.none(Power.OVERFLOW);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    sheet.periods(
        history,
        List.of(
            Worksheet.Figures.summed("volume", history::volume),
            Worksheet.Figures.averaged(
                "power", i -> observation(power, history, i), history::volume)));
    double mean = meanPower(power, history);
    double base = formula.base(history.volume(), mean);
    String weight = Display.of(formula.weight(history.volume()));
    Structure powers = formula.powers();
    sheet.add(
        "mean of volume^(%s - 1) × %s = %s"
            .formatted(Display.of(power.alpha()), power.explain(), Display.of(mean)),
        "credibility = %s / (%s + %s / %s) = %s"
            .formatted(
                Display.of(formula.covariance()),
                Display.of(powers.betweenVariance()),
                Display.of(powers.withinVariance()),
                Display.of(history.volume()),
                weight),
        "blended power = (%s - %s) × %s + %s × %s = %s"
            .formatted(
                Display.of(formula.level()),
                weight,
                Display.of(powers.collectiveMean()),
                weight,
                Display.of(mean),
                Display.of(base)),
        "premium = %s = %s".formatted(power.explainInverse(base), Display.of(power.inverse(base))));
  }

  /** An observation on the scale of the powers: {@code V^(alpha - 1) t^alpha}. */
  static double observation(Power power, History history, int i) {
    return power.of(history.volume(i) * history.ratio(i)) / history.volume(i);
  }

  /** The volume-weighted mean of {@link #observation}; 0 without experience. */
  static double meanPower(Power power, History history) {
    double sum = 0;
    for (int i = 0; i < history.observations(); i++) {
      sum += history.volume(i) / history.volume() * observation(power, history, i);
    }
    return sum;
  }
}
