package org.sparkcredibility.model.method.powermean;

import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.estimation.Estimation;
import org.sparkcredibility.model.estimation.ExperienceSummary;
import org.sparkcredibility.model.estimation.StructureFit;
import org.sparkcredibility.text.Display;

/**
 * Bühlmann-Straub on the powers in one pass, and the scale that balances the premiums in another.
 */
final class BalancedForm {
  private BalancedForm() {}

  static Step fit(Power power, Estimation estimation) {
    return Step.summarise(
        () ->
            new PowerSums<>(
                new Ratios(), new Powers(power, new ExperienceSummary(estimation.within()))),
        sums ->
            sums.ratios()
                .check(power)
                .map(rescaled -> fit(rescaled, estimation))
                .orElseGet(
                    () ->
                        StructureFit.solve(
                            estimation,
                            sums.own().experience.whole(),
                            fit -> balance(power, sums.ratios(), fit))));
  }

  private static Step balance(Power power, Ratios ratios, StructureFit fit) {
    BalancedFormula unscaled = new BalancedFormula(power, fit.structure(), 1);
    if (power.alpha() == 1 || ratios.loss() == 0) {
      return solution(unscaled, ratios, fit);
    }
    return Step.summarise(
        () -> new Income(unscaled),
        income -> {
          double scale = ratios.loss() / income.total;
          if (!Double.isFinite(scale)) {
            throw new InvalidDataException(
                "With alpha = "
                    + Display.of(power.alpha())
                    + " every premium rounds to 0; choose a larger model.power-mean.alpha.");
          }
          return solution(new BalancedFormula(power, fit.structure(), scale), ratios, fit);
        });
  }

  private static Solution solution(BalancedFormula formula, Ratios ratios, StructureFit fit) {
    return ratios
        .solution(
            formula,
            formula.power(),
            formula.powers(),
            formula.premium(0, 0),
            TableRow.EMPTY.with("scale", formula.scale()))
        .withWarnings(fit.warnings());
  }

  private record Powers(Power power, ExperienceSummary experience) implements Summary<Powers> {
    @Override
    public void add(History history) {
      experience.add(history.mapRatios(power::of));
    }

    @Override
    public void merge(Powers other) {
      experience.merge(other.experience);
    }
  }

  /** The sum of volume times premium. */
  private static final class Income implements Summary<Income> {
    private final BalancedFormula formula;
    private double total;

    Income(BalancedFormula formula) {
      this.formula = formula;
    }

    @Override
    public void add(History history) {
      total += history.volume() * formula.premium(history.volume(), formula.meanPower(history));
    }

    @Override
    public void merge(Income other) {
      total += other.total;
    }
  }
}
