package org.sparkcredibility.run.renewal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.PricedBook;
import org.sparkcredibility.portfolio.cache.PassSums;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.portfolio.validation.TableLayout;
import org.sparkcredibility.run.fit.InputChecks;
import org.sparkcredibility.run.fit.PricedPortfolio;
import org.sparkcredibility.run.fit.SegmentFit;
import org.sparkcredibility.text.Display;

/** Prices a book and finds every segment's off-balance factor, in a fixed number of passes. */
public final class RenewalRun {
  private static final String BREAKS = "breaks";
  private static final String COUNTS = "counts";
  private static final String CHANGES = "changes";
  private static final double WIDEST_OFF_BALANCE = 1.25;
  private static final int NAMED = 10;

  private final PricedPortfolio rating;
  private final RenewalRules rules;
  private final List<Segment> segments;
  private final PricedBook<Quotes> book;

  private RenewalRun(PricedPortfolio rating, Mapping table, RenewalRules rules) {
    this.rating = rating;
    this.rules = rules;
    this.segments = rating.fittedModel().segments().stream().map(SegmentFit::segment).toList();
    Map<Segment, Integer> places = new HashMap<>();
    segments.forEach(segment -> places.put(segment, places.size()));
    this.book =
        rating.portfolio().join(table, Quotes.class, new Quoting(rating.pricing(), places, rules));
  }

  /** Refuses what can be told without reading a row, so that a long fit does not end in it. */
  public static void requireSuited(Mapping table, RenewalRules rules) {
    if (rules.needCurrentRates()
        && !table.has(Role.CURRENT_RATE)
        && !table.has(Role.CURRENT_PREMIUM)) {
      throw new InvalidJobException(
          "renewal.change and the limits on change need renewal.columns.current-rate or renewal.columns.current-premium.");
    }
  }

  /** The result holds a cache on the executors until it is closed. */
  public static RenewedBook run(PricedPortfolio rating, Mapping table, RenewalRules rules) {
    requireSuited(table, rules);
    RenewalRun run = new RenewalRun(rating, table, rules);
    boolean done = false;
    try {
      RenewedBook renewed = run.run();
      done = true;
      return renewed;
    } finally {
      if (!done) {
        run.book.close();
      }
    }
  }

  private RenewedBook run() {
    TableLayout layout = book.layout();
    InputChecks.requireFreeNames(RenewedBook.columns(layout), RateSetting.FIELDS);
    InputChecks.requireFreeNames(
        rating.fittedModel().keys().segments(), List.of(RenewedBook.OFF_BALANCE));
    PassSums first = pass(1, Collections.nCopies(segments.size(), OffBalanceSearch.FIRST));
    requireValid();
    SortedMap<Segment, BreakPoints> sums = first.all(BREAKS);
    Map<Segment, OffBalanceSearch> searches = new TreeMap<>();
    sums.forEach(
        (segment, points) ->
            searches.put(segment, new OffBalanceSearch(rules, points, where(segment))));
    for (int pass = 2; rules.rebalance() && pass <= OffBalanceSearch.PASSES; pass++) {
      List<BreakPoints.Range> ranges =
          segments.stream()
              .map(searches::get)
              .map(search -> search == null ? OffBalanceSearch.FIRST : search.range())
              .toList();
      pass(pass, ranges)
          .<BreakPoints>all(BREAKS)
          .forEach(
              (segment, points) -> Objects.requireNonNull(searches.get(segment)).narrow(points));
    }
    Map<Segment, Double> factors = new TreeMap<>();
    searches.forEach((segment, search) -> factors.put(segment, search.factor()));
    RateSetting setting =
        new RateSetting(
            layout,
            rules,
            segments.stream().map(segment -> factors.getOrDefault(segment, 1.0)).toList(),
            segments.stream()
                .map(searches::get)
                .map(search -> search == null ? 1 : search.factorOfRenewals())
                .toList());
    RateChanges changes =
        book.summarise(
                "renewal: check the rates",
                states ->
                    quotes ->
                        states.get(CHANGES, Segment.WHOLE, RateChanges::new).add(quotes, setting))
            .get(CHANGES, Segment.WHOLE, RateChanges::new);
    BookCounts counts = first.get(COUNTS, Segment.WHOLE, BookCounts::new);
    return new RenewedBook(
        book,
        setting,
        factors,
        counts,
        rating.totals().contracts() - counts.knownContracts,
        changes,
        Stream.concat(
                balanceWarnings(searches, sums).stream(), warnings(counts, changes, sums).stream())
            .toList());
  }

  private PassSums pass(int number, List<BreakPoints.Range> ranges) {
    RenewalRules own = rules;
    List<Segment> names = segments;
    return book.summarise(
        "renewal: pass " + number,
        states -> {
          BreakPoints[] points = new BreakPoints[names.size()];
          return quotes -> {
            states.get(COUNTS, Segment.WHOLE, BookCounts::new).merge(quotes.counts());
            for (int row = 0; row < quotes.size(); row++) {
              int segment = quotes.segments()[row];
              if (quotes.isPriced(row)) {
                if (points[segment] == null) {
                  points[segment] =
                      states.get(
                          BREAKS,
                          names.get(segment),
                          () -> new BreakPoints(own, ranges.get(segment)));
                }
                points[segment].add(
                    quotes.volumes()[row], quotes.indicated()[row], quotes.current()[row]);
              }
            }
          };
        });
  }

  private void requireValid() {
    InputChecks.requireValid(book.layout(), book.audit().input());
    InputChecks.requireOneCurrency(book.audit(), book.layout().keys());
    if (book.audit().input().used() == 0) {
      throw new InvalidDataException("The renewal book has no rows, or its filter leaves none.");
    }
  }

  private String where(Segment segment) {
    return segment.equals(Segment.WHOLE)
        ? ""
        : " in segment " + rating.fittedModel().keys().label(segment);
  }

  private List<String> balanceWarnings(
      Map<Segment, OffBalanceSearch> searches, Map<Segment, BreakPoints> sums) {
    List<String> unreached =
        searches.values().stream().flatMap(search -> search.warning().stream()).toList();
    List<String> warnings =
        new ArrayList<>(unreached.subList(0, Math.min(unreached.size(), NAMED)));
    if (unreached.size() > NAMED) {
      warnings.add(
          "The indicated total is out of reach in "
              + Display.count(unreached.size() - NAMED, "further segment")
              + ".");
    }
    Findings far = new Findings();
    searches.forEach(
        (segment, search) -> {
          double factor = search.factor();
          BreakPoints book = Objects.requireNonNull(sums.get(segment));
          if (factor < 1 / WIDEST_OFF_BALANCE || factor > WIDEST_OFF_BALANCE) {
            far.add(
                factor < 1 ? "below 0.8" : "above 1.25",
                () ->
                    "%s%s, on %s with an indicated total of %s"
                        .formatted(
                            Display.of(factor),
                            where(segment),
                            Display.count(book.rows(), "row"),
                            Display.amount(book.indicatedTotal())));
          }
        });
    if (far.total() > 0) {
      warnings.add(
          "The off-balance factor is outside 0.8 to 1.25. New business, and every row that no limit holds, pays that multiple of its indicated rate. Check the loading, the limits and the current rates:"
              + far.describe());
    }
    return warnings;
  }

  private List<String> warnings(
      BookCounts counts, RateChanges changes, SortedMap<Segment, BreakPoints> sums) {
    List<String> warnings = new ArrayList<>();
    InputChecks.skipped(book.layout(), book.audit().input(), warnings);
    if (counts.knownContracts == 0) {
      warnings.add(
          "No row of the renewal book matches a contract of the input, so all are priced as new business. The keys probably differ.");
    }
    if (counts.unmatched.total() > 0) {
      warnings.add(
          "The input has no contract for %s of the renewal book with a current rate, which now bring in %s. They are priced without experience:%s"
              .formatted(
                  Display.count(counts.unmatched.total(), "row"),
                  Display.amount(counts.unmatchedPremium),
                  counts.unmatched.describe()));
    }
    if (counts.unpricedRows() > 0) {
      warnings.add(
          "No rate for "
              + Display.count(counts.unpricedRows(), "row")
              + " of the renewal book:"
              + counts.unpriced.describe());
    }
    if (counts.notConverged > 0) {
      warnings.add(
          "The fit did not converge for %s of the renewal book; do not rely on those rates, whose status is not-converged."
              .formatted(Display.count(counts.notConverged, "row")));
    }
    InputChecks.newLevels("renewal book", counts.newLevels, warnings);
    if (changes.rowsAtZero() > 0) {
      warnings.add(
          "The new rate is 0 in "
              + Display.count(changes.rowsAtZero(), "row")
              + " of the renewal book; renewal.minimum-rate would raise it.");
    }
    if (counts.offLevel > 0) {
      warnings.add(
          "In %s of the renewal book, renewal.min-factor or max-factor would hold the rate even without experience, because the tariff or manual rate is not at the level of the losses."
              .formatted(Display.count(counts.offLevel, "row")));
    }
    if (counts.zeroRates > 0) {
      warnings.add(
          "A current rate of 0 was taken as none in "
              + Display.count(counts.zeroRates, "row")
              + " of the renewal book.");
    }
    if (!book.layout().has(Role.VOLUME) && rating.fittedModel().weighted()) {
      warnings.add(
          "The input has volumes, but renewal.columns.volume is not set, so every row of the book counts as 1.");
    }
    List<Segment> unaimed =
        sums.entrySet().stream()
            .filter(entry -> !entry.getValue().hasCurrentRates())
            .map(Map.Entry::getKey)
            .toList();
    if (rules.change() != null && !unaimed.isEmpty()) {
      warnings.add(
          "renewal.change has no effect%s%s: no row there has a current rate, so the off-balance factor is 1."
              .formatted(
                  where(unaimed.get(0)),
                  unaimed.size() > 1 ? " and " + (unaimed.size() - 1) + " more" : ""));
    }
    return warnings;
  }
}
