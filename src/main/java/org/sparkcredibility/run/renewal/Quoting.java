package org.sparkcredibility.run.renewal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.PricedBook;
import org.sparkcredibility.portfolio.codec.BookRow;
import org.sparkcredibility.portfolio.codec.ByteSink;
import org.sparkcredibility.portfolio.codec.ByteTable;
import org.sparkcredibility.run.fit.Finite;
import org.sparkcredibility.run.fit.Pricing;
import org.sparkcredibility.run.fit.Window;

/**
 * Gives each row of a book its indicated rate, from its own factors and its contract's experience.
 *
 * @param places each of the model's segments with its place among them
 */
record Quoting(Pricing pricing, Map<Segment, Integer> places, double loading)
    implements PricedBook.Pricer {
  @Override
  public Function<List<BookRow>, Serializable> open() {
    ByteTable packed = new ByteTable();
    List<Segment> decoded = new ArrayList<>();
    return rows ->
        quote(
            rows,
            row -> {
              int number = row.key().internSegment(packed);
              if (number == decoded.size()) {
                decoded.add(row.key().segment());
              }
              return decoded.get(number);
            });
  }

  private Quotes quote(List<BookRow> rows, Function<BookRow, Segment> segmentOf) {
    int size = rows.size();
    int[] segments = new int[size];
    int[] starts = new int[size];
    double[] current = new double[size];
    double[] indicated = new double[size];
    String[] statuses = new String[size];
    ByteSink cells = new ByteSink();
    BookCounts counts = new BookCounts();
    IdentityHashMap<History, Function<RiskProfile, Price>> weighed = new IdentityHashMap<>(size);
    UnaryOperator<History> view = Window.viewOf(pricing.method());
    for (int i = 0; i < size; i++) {
      BookRow row = rows.get(i);
      Segment segment = segmentOf.apply(row);
      Pricing.Rates rates = pricing.rates(segment);
      PremiumFormula formula = rates.formula();
      Price price =
          weighed
              .computeIfAbsent(row.history(), history -> rates.pricesOfRows(view.apply(history)))
              .apply(row.profile());
      Finite.require(price, row.history());
      boolean negative = price.premium() != null && price.premium() < 0;
      statuses[i] = negative ? Pricing.NEGATIVE : price.status();
      indicated[i] = price.premium() == null || negative ? Double.NaN : loading * price.premium();
      if (Double.isNaN(indicated[i])) {
        Optional<String> why =
            formula == null ? Optional.empty() : formula.whyUnpriced(row.history(), row.profile());
        counts.unpriced.add(
            statuses[i] + why.map(text -> ": " + text).orElse(""), row.key()::label);
      }
      if (rates.status().equals(Price.NOT_CONVERGED) && !Double.isNaN(indicated[i])) {
        counts.notConverged++;
      }
      if (formula != null) {
        formula.noteUnseen(row.profile(), counts.newLevels);
      }
      segments[i] = places.getOrDefault(segment, -1);
      // No limit on change can move a rate away from 0.
      current[i] = row.current() == 0 ? Double.NaN : row.current();
      starts[i] = cells.size();
      cells.putRaw(row.cells(), 0, row.cells().length);
      counts.zeroRates += row.current() == 0 && row.volume() > 0 ? 1 : 0;
      counts.match(row);
    }
    return new Quotes(
        segments,
        rows.stream().mapToDouble(BookRow::volume).toArray(),
        current,
        indicated,
        statuses,
        cells.toArray(),
        starts,
        counts);
  }
}
