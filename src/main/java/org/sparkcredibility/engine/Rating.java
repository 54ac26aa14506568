package org.sparkcredibility.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.method.Cells;
import org.sparkcredibility.method.Field;
import org.sparkcredibility.method.Figures;
import org.sparkcredibility.method.Method;
import org.sparkcredibility.method.Price;
import org.sparkcredibility.portfolio.History;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.RowCount;
import org.sparkcredibility.portfolio.Segment;
import org.sparkcredibility.portfolio.Sums;

/**
 * A portfolio priced by some tariffs, with what one pass over its premiums found.
 *
 * @param fitted whether the tariffs were fitted to this portfolio
 * @param book the totals of all segments
 */
public record Rating(
    Tariffs tariffs,
    Portfolio portfolio,
    boolean fitted,
    Book book,
    Highlights highlights,
    List<String> warnings) {

  /** Fits a model and prices the same contracts. */
  public static Rating fit(Model model, Portfolio portfolio, List<String> earlierWarnings) {
    requireSuited(model, portfolio);
    List<SegmentFit> fits = Fitting.run(portfolio, model, List.of(Window.ALL)).get(0);
    Sums review = review(model, fits, portfolio);
    SortedMap<Segment, Book> books = review.all("book");
    List<SegmentFit> priced = new ArrayList<>();
    for (SegmentFit fit : fits) {
      Book book = Objects.requireNonNull(books.get(fit.segment()));
      priced.add(fit.isThin() ? fit : fit.with(afterPricing(model.method(), book)));
    }
    List<String> warnings = new ArrayList<>(earlierWarnings);
    model
        .ignored()
        .forEach(
            key ->
                warnings.add(
                    "model.%s has no effect on this %s fit.".formatted(key, model.name())));
    warnings.addAll(InputChecks.warnings(portfolio.tally()));
    warnings.addAll(SegmentWarnings.of(fits, portfolio.layout().keys()));
    RowCount rows = portfolio.tally().input();
    boolean weighted =
        books.values().stream().mapToDouble(Book::volume).sum()
            != (double) (rows.used() + rows.merged());
    return of(
        new Tariffs(model, portfolio.layout().keys(), weighted, priced),
        portfolio,
        true,
        review,
        warnings);
  }

  /** Prices contracts with tariffs that were fitted earlier. */
  public static Rating score(Tariffs tariffs, Portfolio portfolio, List<String> earlierWarnings) {
    requireSuited(tariffs.model(), portfolio);
    if (tariffs.weighted() && portfolio.layout().input().volume() == null) {
      throw new InvalidJobException(
          "The model was fitted with volumes; set input.columns.volume, in the same unit.");
    }
    Sums review = review(tariffs.model(), tariffs.segments(), portfolio);
    InputChecks.requireValid(portfolio);
    InputChecks.requirePeriods(tariffs.model(), portfolio.tally());
    List<String> warnings = new ArrayList<>(earlierWarnings);
    warnings.addAll(InputChecks.warnings(portfolio.tally()));
    SortedMap<Segment, Book> unknown = review.all("book");
    tariffs.segments().forEach(fit -> unknown.remove(fit.segment()));
    if (!unknown.isEmpty()) {
      List<String> labels =
          unknown.keySet().stream().map(portfolio.layout().keys()::label).toList();
      warnings.add(SegmentWarnings.names(labels) + ": Not in the stored model, so not priced.");
    }
    return of(tariffs, portfolio, false, review, warnings);
  }

  private static void requireSuited(Model model, Portfolio portfolio) {
    InputChecks.lack(model, portfolio.layout())
        .ifPresent(
            lack -> {
              throw new InvalidJobException(lack);
            });
    ResultTables.requireFreeNames(model, portfolio.layout().keys());
  }

  private static Sums review(Model model, List<SegmentFit> fits, Portfolio portfolio) {
    Pricing pricing = Pricing.of(model.method(), fits);
    int extras = model.method().premiumFields().size();
    return portfolio.summarise(
        model.name() + ": check the premiums",
        (segment, sums) -> {
          Pricing.Rates rates = pricing.rates(segment);
          Book book = sums.get("book", segment, () -> new Book(extras));
          Highlights highlights = sums.get("highlights", Segment.WHOLE, Highlights::new);
          return history -> {
            History seen = Window.seenBy(pricing.method(), history);
            Price price = rates.price(seen);
            book.add(seen, price);
            highlights.add(seen, price, rates);
          };
        });
  }

  private static Cells afterPricing(Method method, Book book) {
    if (book.volume() == 0) {
      return Cells.EMPTY;
    }
    List<String> extras = method.premiumFields().stream().map(Field::name).toList();
    Cells cells =
        method
            .afterPricing(
                column ->
                    switch (column) {
                      case "mean" -> book.loss() / book.volume();
                      case "premium" -> book.premium() / book.volume();
                      default -> book.extra(extras.indexOf(column)) / book.volume();
                    })
            .with("balance", book.balance());
    Finite.require(cells);
    return cells;
  }

  private static Rating of(
      Tariffs tariffs, Portfolio portfolio, boolean fitted, Sums review, List<String> warnings) {
    Book all = new Book(tariffs.model().method().premiumFields().size());
    review.<Book>all("book").values().forEach(all::merge);
    all.statuses()
        .forEach(
            (status, count) -> {
              String contracts = Figures.count(count, "contract");
              if (status.equals(Pricing.NEGATIVE)) {
                warnings.add(
                    "The premium is negative for " + contracts + "; kept, with status negative.");
              } else if (!status.equals(Pricing.UNKNOWN_SEGMENT)
                  && !(fitted && status.equals(ThinTariff.STATUS))) {
                warnings.add("The status is %s for %s.".formatted(status, contracts));
              }
            });
    Highlights highlights = review.get("highlights", Segment.WHOLE, Highlights::new);
    return new Rating(tariffs, portfolio, fitted, all, highlights, List.copyOf(warnings));
  }
}
