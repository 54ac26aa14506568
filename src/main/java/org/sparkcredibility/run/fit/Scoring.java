package org.sparkcredibility.run.fit;

import java.util.List;
import java.util.function.Function;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.validation.ExperienceTables;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.portfolio.validation.Selection;
import org.sparkcredibility.portfolio.validation.TableLayout;
import org.sparkcredibility.run.adjust.AdjustedExperience;
import org.sparkcredibility.run.adjust.Adjusting;

/**
 * A stored model, made ready to price a portfolio.
 *
 * @param portfolio hands out adjusted histories
 * @param later whether the portfolio has periods beyond those of the fit
 */
public record Scoring(
    Portfolio portfolio,
    Adjusting adjusting,
    AdjustedExperience adjusted,
    Pricing pricing,
    boolean later) {

  /**
   * Makes a fitted model ready for the tables. What {@code result} makes of it takes over the
   * portfolio's cache.
   */
  public static <T> T of(FittedModel fitted, ExperienceTables given, Function<Scoring, T> result) {
    ExperienceTables tables = asFitted(fitted, given);
    return new Portfolio(tables, fitted.model().method().needs())
        .keptFor(portfolio -> result.apply(of(fitted, portfolio, tables.adjustments())));
  }

  /** The tables as the model must read them; refuses those that it cannot. */
  public static ExperienceTables asFitted(FittedModel fitted, ExperienceTables tables) {
    List<String> stored = KeyColumn.names(fitted.keys().segments());
    List<String> given = tables.segments();
    if (given.size() != stored.size()
        || !stored.stream().allMatch(name -> given.stream().anyMatch(name::equalsIgnoreCase))) {
      throw new InvalidJobException(
          "input.segments is %s, but the model was fitted by %s.".formatted(given, stored));
    }
    if (fitted.model().hasManualRate() != tables.input().has(Role.MANUAL_RATE)) {
      throw new InvalidJobException(
          fitted.model().hasManualRate()
              ? "The model was fitted on a manual rate; set input.columns.manual-rate."
              : "The model was fitted without a manual rate, and cannot use input.columns.manual-rate.");
    }
    if (fitted.model().hasContracts() && !tables.input().has(Role.CONTRACT)) {
      throw new InvalidJobException(
          "The model rates each contract's experience; set input.columns.contract.");
    }
    return tables
        .withSegments(stored)
        .withPeriodRules(fitted.periodRules().continuedBy(tables.periodRules()));
  }

  /**
   * Makes a model ready to score another portfolio's tables: from that portfolio's cache if it has
   * the right columns, and else by reading them again.
   */
  public static Scoring beside(Portfolio other, FittedModel fitted, ExperienceTables given) {
    ExperienceTables tables = asFitted(fitted, given);
    Method method = fitted.model().method();
    Selection selection = tables.select(method.needs());
    return other
        .sharedWith(
            selection, method.pricesFromTotals() && tables.adjustments().equals(Adjustments.NONE))
        .map(shared -> of(fitted, shared, tables.adjustments()))
        .orElseGet(
            () ->
                of(
                    fitted,
                    given,
                    scoring -> {
                      Portfolio read =
                          scoring.summarise("read and group", Portfolio.Pass.NOTHING).portfolio();
                      InputChecks.requireValid(read);
                      return new Scoring(
                          read,
                          scoring.adjusting,
                          scoring.adjusted,
                          scoring.pricing,
                          scoring.later);
                    }));
  }

  /** Runs the one pass that needs whole histories whatever the method. */
  public Portfolio.Summed summarise(String description, Portfolio.Pass pass) {
    return portfolio.summarise(description, pass, pricing.method().pricesFromTotals());
  }

  public static void requireVolumes(FittedModel fitted, TableLayout input) {
    if (fitted.weighted()
        && (!input.has(Role.VOLUME) || input.follows(Mapping.Rule.UNIT_VOLUMES))) {
      throw new InvalidJobException(
          "The model was fitted with volumes; set input.columns.volume, in the same unit.");
    }
  }

  static Scoring of(FittedModel fitted, Portfolio portfolio, Adjustments stated) {
    PricedPortfolio.requireSuited(fitted.model(), portfolio);
    requireVolumes(fitted, portfolio.layout().input());
    Pricing stored = Pricing.of(fitted.model().method(), fitted.segments());
    Adjusting adjusting = new Adjusting(portfolio, stated, List.of(fitted.model()));
    Pricing moved = stored.scoring(PeriodChecks.timeline(fitted.model(), portfolio));
    AdjustedExperience adjusted =
        AdjustedExperience.forScoring(portfolio, fitted.adjustments(), adjusting);
    return new Scoring(
        adjusted.portfolio(), adjusting, adjusted, adjusted.finish(moved), !moved.equals(stored));
  }
}
