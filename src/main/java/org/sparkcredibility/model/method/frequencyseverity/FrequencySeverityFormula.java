package org.sparkcredibility.model.method.frequencyseverity;

import java.util.List;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.method.minimax.Moments;
import org.sparkcredibility.model.method.minimax.Rule;
import org.sparkcredibility.text.Display;

/**
 * Charges {@code a X + (f - a) m_Q claims / P + (1 - f) m_T m_Q}, where f is the credibility of the
 * frequency and {@code a = P z_T w_Q / (P z_T w_Q + m_T v_Q + v_T w_Q)} that of the losses.
 *
 * @param counts m_T, v_T and w_T, per unit of volume
 * @param sizes m_Q, v_Q and w_Q
 */
public record FrequencySeverityFormula(Structure counts, Structure sizes)
    implements PremiumFormula {
  static final List<Field> FIGURES =
      List.of(Field.count("claims"), Field.number("frequency_credibility"));

  /** The structure of the loss ratios that counts and sizes imply. */
  Structure losses() {
    double size = sizes.collectiveMean();
    return new Structure(
        counts.collectiveMean() * size,
        sizeNoise() + counts.withinVariance() * size * size,
        sizeSignal() + counts.betweenVariance() * size * size);
  }

  @Override
  public Price price(History history) {
    double volume = history.volume();
    Rule rule = rule(volume);
    return Price.of(rule.a(), rule.premium(history.mean(), frequency(history)))
        .withStandardError(Math.sqrt(rule.risk(Moments.of(counts), Moments.of(sizes), volume)))
        .withFigures(FIGURES, (long) history.claims().count(), frequencyCredibility(volume));
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    double volume = history.volume();
    Rule rule = rule(volume);
    String a = Display.of(rule.a());
    String f = Display.of(frequencyCredibility(volume));
    String size = Display.of(sizes.collectiveMean());
    sheet.add(
        explainWeight("credibility", volume, sizeSignal(), sizeNoise()),
        explainWeight(
            "frequency credibility", volume, counts.betweenVariance(), counts.withinVariance()),
        "premium = %s × %s + (%s - %s) × %s × %d / %s + (1 - %s) × %s × %s = %s"
            .formatted(
                a,
                Display.of(history.mean()),
                f,
                a,
                size,
                history.claims().count(),
                Display.of(volume),
                f,
                Display.of(counts.collectiveMean()),
                size,
                Display.of(rule.premium(history.mean(), frequency(history)))));
  }

  private static String explainWeight(String name, double volume, double signal, double noise) {
    if (signal == 0) {
      return name + " = 0, because its between variance is 0";
    }
    String product = Display.of(volume) + " × " + Display.of(signal);
    return "%s = %s / (%s + %s) = %s"
        .formatted(
            name, product, product, Display.of(noise), Display.of(weight(volume, signal, noise)));
  }

  private Rule rule(double volume) {
    double a = weight(volume, sizeSignal(), sizeNoise());
    double f = frequencyCredibility(volume);
    double size = sizes.collectiveMean();
    return new Rule(a, (f - a) * size, (1 - f) * counts.collectiveMean() * size);
  }

  private double frequencyCredibility(double volume) {
    return weight(volume, counts.betweenVariance(), counts.withinVariance());
  }

  private double sizeSignal() {
    return Moments.of(counts).secondMoment() * sizes.betweenVariance();
  }

  private double sizeNoise() {
    return counts.collectiveMean() * sizes.withinVariance()
        + counts.withinVariance() * sizes.betweenVariance();
  }

  private static double weight(double volume, double signal, double noise) {
    return volume * signal == 0 ? 0 : volume * signal / (volume * signal + noise);
  }

  private static double frequency(History history) {
    return history.volume() == 0 ? 0 : history.claims().count() / history.volume();
  }
}
