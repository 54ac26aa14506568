package org.sparkcredibility.run.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Predicate;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.PricedTotals;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.View;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.cache.PassSums;
import org.sparkcredibility.portfolio.validation.TableLayout;
import org.sparkcredibility.text.Display;

/**
 * A portfolio priced by a model, with what one pass over its premiums found.
 *
 * @param fitted whether the tariffs were fitted to this portfolio
 * @param pricing the formulae as they price this portfolio
 * @param totals the totals of all segments
 */
public record PricedPortfolio(
    FittedModel fittedModel,
    Portfolio portfolio,
    boolean fitted,
    AdjustedExperience adjusted,
    Pricing pricing,
    PricedTotals totals,
    Highlights highlights,
    List<String> warnings) {

  /** Whether the premiums are for a later period than the one that the fit priced. */
  public boolean isCarriedForward() {
    Pricing stored = Pricing.of(fittedModel.model().method(), fittedModel.segments());
    return !fitted
        && fittedModel.segments().stream()
            .map(SegmentFit::segment)
            .anyMatch(
                segment ->
                    !Objects.equals(
                        stored.rates(segment).formula(), pricing.rates(segment).formula()));
  }

  /** Fits a model and prices the same contracts. */
  static PricedPortfolio fit(
      ModelSpec model, Portfolio portfolio, Adjustments stated, List<String> earlierWarnings) {
    requireSuited(model, portfolio);
    Adjusting adjusting = new Adjusting(portfolio, stated, List.of(model));
    Fitting.Request request =
        new Fitting.Request(model, Window.ALL, PeriodChecks.timeline(model, portfolio));
    AdjustedExperience adjusted = AdjustedExperience.forFit(portfolio, model, adjusting);
    if (model.method().pricesFromTotals()) {
      portfolio.cacheTotalsOnly();
    }
    SegmentSteps steps = Fitting.run(portfolio, model.name(), List.of(request)).get(0);
    adjusting.requireKnownPeriods();
    List<SegmentFit> fits = steps.result();
    Pricing pricing = adjusted.finish(Pricing.of(model.method(), fits));
    PassSums review = review(model, pricing, portfolio, false);
    SortedMap<Segment, PricedTotals> books = review.all("book");
    List<SegmentFit> priced = new ArrayList<>();
    for (SegmentFit fit : fits) {
      PricedTotals book = Objects.requireNonNull(books.get(fit.segment()));
      SegmentFit own = fit.isThin() ? fit : fit.with(afterPricing(model.method(), book));
      priced.add(
          pricing.rates(fit.segment()).status().equals(AdjustedExperience.INCREMENTAL)
              ? new SegmentFit(
                  own.segment(),
                  own.mean(),
                  own.solution().withStatus(AdjustedExperience.INCREMENTAL))
              : own);
    }
    List<String> warnings = new ArrayList<>(earlierWarnings);
    model
        .ignored()
        .forEach(
            key ->
                warnings.add(
                    "model.%s has no effect on this %s fit.".formatted(key, model.name())));
    warnings.addAll(InputChecks.warnings(portfolio));
    warnings.addAll(adjusted.warnings());
    warnings.addAll(SegmentWarnings.of(fits, portfolio.layout().keys()));
    TableLayout input = portfolio.layout().input();
    boolean weighted = input.has(Role.VOLUME) && !input.unitVolumes();
    return of(
        new FittedModel(
            model,
            portfolio.layout().keys(),
            portfolio.periods().rules(),
            weighted,
            adjusted.fitted(),
            priced),
        portfolio,
        true,
        adjusted,
        pricing,
        review,
        warnings);
  }

  /** Prices contracts with tariffs that were fitted earlier. */
  static PricedPortfolio score(
      FittedModel fittedModel, Scoring scoring, List<String> earlierWarnings) {
    Portfolio portfolio = scoring.portfolio();
    Adjusting adjusting = scoring.adjusting();
    AdjustedExperience adjusted = scoring.adjusted();
    Pricing pricing = scoring.pricing();
    PassSums review = review(fittedModel.model(), pricing, portfolio, true);
    InputChecks.requireValid(portfolio);

    List<String> warnings = new ArrayList<>(earlierWarnings);
    warnings.addAll(InputChecks.warnings(portfolio));
    warnings.addAll(adjusted.warnings());
    List<String> covered = fittedModel.adjustments().periods();
    List<String> uncovered =
        adjusting.labels().stream().filter(Predicate.not(Set.copyOf(covered)::contains)).toList();
    if (adjusting.stated().equals(fittedModel.adjustments().stated())
        && !covered.isEmpty()
        && !uncovered.isEmpty()) {
      warnings.add(
          "The factors by period are the fit's, and do not cover %s, such as %s, which get 1. The earlier periods have probably matured since, too; state adjust.development and adjust.on-level anew."
              .formatted(
                  Display.count(uncovered.size(), "period"), uncovered.get(uncovered.size() - 1)));
    }
    if (scoring.later()) {
      warnings.add(
          "The input has periods that the fit did not see. The premiums are for the period after the latest of all, and a period index is carried forward, not measured again; fit anew to measure it.");
    }
    SegmentWarnings.notConverged(
            fittedModel.segments(), portfolio.layout().keys(), "The stored model's fit")
        .ifPresent(warnings::add);
    SortedMap<Segment, PricedTotals> unknown = review.all("book");
    fittedModel.segments().forEach(fit -> unknown.remove(fit.segment()));
    if (!unknown.isEmpty()) {
      List<String> labels =
          unknown.keySet().stream().map(portfolio.layout().keys()::label).toList();
      warnings.add(SegmentWarnings.names(labels) + ": Not in the stored model, so not priced.");
    }
    return of(fittedModel, portfolio, false, adjusted, pricing, review, warnings);
  }

  static void requireSuited(ModelSpec model, Portfolio portfolio) {
    InputChecks.lack(model, portfolio.layout())
        .ifPresent(
            lack -> {
              throw new InvalidJobException(lack);
            });
    InputChecks.requireApart(model, portfolio.layout());
    PremiumTables.requireFreeNames(model, portfolio.layout().keys());
  }

  private static PassSums review(
      ModelSpec model, Pricing pricing, Portfolio portfolio, boolean scoring) {
    List<PriceColumn> columns = model.presentation().priceColumns();
    boolean byPeriod = PremiumWorksheet.knowsPeriods(portfolio.layout());
    return portfolio.summarise(
        model.name() + ": check the premiums",
        (segment, sums) -> {
          Pricing.Rates rates = pricing.rates(segment);
          PricedTotals book = sums.get("book", segment, () -> new PricedTotals(columns));
          Findings unpriced = sums.get("unpriced", Segment.WHOLE, Findings::new);
          Findings newLevels = sums.get("new levels", Segment.WHOLE, Findings::new);
          Highlights highlights = sums.get("highlights", Segment.WHOLE, Highlights::new);
          PremiumChecks checks = sums.get("one claim", Segment.WHOLE, PremiumChecks::new);
          View view = pricing.method().view();
          return history -> {
            History seen = view.apply(history);
            Price price = rates.price(seen);
            book.add(seen, price);
            if (price.premium() == null && rates.formula() != null) {
              rates
                  .formula()
                  .whyUnpriced(seen, null)
                  .ifPresent(why -> unpriced.add(why, seen.contract()::label));
            }
            // The fit saw no row of a contract without experience.
            if ((scoring || seen.observations() == 0) && rates.formula() != null) {
              for (int row = 0; row < seen.rows().count(); row++) {
                rates.formula().noteUnseen(seen.rows().profile(row), newLevels);
              }
            }
            highlights.add(seen, price, rates, byPeriod);
            checks.add(
                seen, price, price.tariffRate() != null ? price.tariffRate() : rates.collective());
          };
        });
  }

  private static TableRow afterPricing(Method method, PricedTotals book) {
    if (book.volume() == 0) {
      return TableRow.EMPTY;
    }
    TableRow cells = method.afterPricing(book::average).with("balance", book.balance());
    Finite.require(cells);
    return cells;
  }

  private static PricedPortfolio of(
      FittedModel fittedModel,
      Portfolio portfolio,
      boolean fitted,
      AdjustedExperience adjusted,
      Pricing pricing,
      PassSums review,
      List<String> warnings) {
    InputChecks.newLevels(
        "input", review.get("new levels", Segment.WHOLE, Findings::new), warnings);
    if (fittedModel.model().method().needs().hasTime()) {
      warnings.addAll(PeriodChecks.stepWarnings(portfolio));
    }
    warnings.addAll(
        PremiumChecks.balanceWarnings(fittedModel, review.all("book"), adjusted.trendOn()));
    warnings.addAll(review.get("one claim", Segment.WHOLE, PremiumChecks::new).warnings());
    PricedTotals all = new PricedTotals(fittedModel.model().presentation().priceColumns());
    review.<PricedTotals>all("book").values().forEach(all::merge);
    all.statuses()
        .forEach(
            (status, count) -> {
              String contracts = Display.count(count, "contract");
              if (status.equals(Price.NEGATIVE)) {
                warnings.add(
                    "The premium is negative for " + contracts + "; kept, with status negative.");
              } else if (!status.equals(Pricing.UNKNOWN_SEGMENT)
                  && !(fitted && status.equals(Price.TOO_THIN))) {
                warnings.add("The status is %s for %s.".formatted(status, contracts));
              }
            });
    Findings unpriced = review.get("unpriced", Segment.WHOLE, Findings::new);
    if (unpriced.total() > 0) {
      warnings.add("These contracts have no premium:" + unpriced.describe());
    }
    Highlights highlights = review.get("highlights", Segment.WHOLE, Highlights::new);
    return new PricedPortfolio(
        fittedModel, portfolio, fitted, adjusted, pricing, all, highlights, List.copyOf(warnings));
  }
}
