package org.sparkcredibility.run.fit;

import java.util.List;
import java.util.function.Function;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.validation.ExperienceTables;

/** The two ways to a {@link PricedPortfolio}, from the tables of a job. */
public final class PricingRun {
  private PricingRun() {}

  /** Fits a model and prices the same contracts. */
  public static PricedPortfolio fit(ModelSpec chosen, ExperienceTables tables) {
    ModelSpec model = tables.input().has(Role.MANUAL_RATE) ? chosen.onManualRate() : chosen;
    return new Portfolio(tables, model.method().needs())
        .keptFor(
            portfolio ->
                PricedPortfolio.fit(model, portfolio, tables.adjustments(), notes(model, tables)));
  }

  /** Prices contracts with a model that was fitted earlier. */
  public static PricedPortfolio score(FittedModel fitted, ExperienceTables tables) {
    return scoring(
        fitted,
        tables,
        scoring -> PricedPortfolio.score(fitted, scoring, notes(fitted.model(), tables)));
  }

  /**
   * Makes a fitted model ready for the tables. What {@code result} makes of it takes over the
   * portfolio's cache.
   */
  public static <T> T scoring(
      FittedModel fitted, ExperienceTables tables, Function<Scoring, T> result) {
    ExperienceTables asFitted = Scoring.asFitted(fitted, tables);
    return new Portfolio(asFitted, fitted.model().method().needs())
        .keptFor(portfolio -> result.apply(Scoring.of(fitted, portfolio, asFitted.adjustments())));
  }

  private static List<String> notes(ModelSpec model, ExperienceTables tables) {
    return model.method().needs().claims() == Needs.Detail.NONE && tables.hasSpareClaims()
        ? List.of("The claims were not read: " + model.name() + " takes the input's losses.")
        : List.of();
  }
}
