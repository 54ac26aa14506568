package org.sparkcredibility.run.renewal;

import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.portfolio.PricedBook;
import org.sparkcredibility.portfolio.codec.BookRow;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.TableLayout;

/**
 * Turns indicated rates into those that are charged.
 *
 * @param offBalances by the place of their segments in the model
 */
record RateSetting(TableLayout layout, RenewalRules rules, List<OffBalance> offBalances)
    implements PricedBook.RowMaker<Quotes> {
  static final List<Field> FIELDS =
      Stream.concat(
              Field.numbers(
                  "volume", "current_rate", "indicated_rate", "rate", "premium_amount", "change")
                  .stream(),
              Stream.of(Field.text("limit"), Field.text("status")))
          .toList();

  /**
   * The last columns of {@code rates/}. A key or kept column of the same name takes the place of
   * one.
   */
  static final List<Field> EXPLAINING =
      Field.numbers("tariff_rate", "experience_factor", "credibility");

  List<Field> fields() {
    return Stream.concat(FIELDS.stream(), explaining().mapToObj(EXPLAINING::get)).toList();
  }

  private IntStream explaining() {
    List<KeyColumn> own = RenewedBook.columns(layout);
    return IntStream.range(0, EXPLAINING.size())
        .filter(
            k ->
                own.stream()
                    .noneMatch(column -> column.name().equalsIgnoreCase(EXPLAINING.get(k).name())));
  }

  double rate(Quotes quotes, int row) {
    double rate = rules.rate(wanted(quotes, row), quotes.current()[row], quotes.volumes()[row]);
    if (!Double.isFinite(rate * quotes.volumes()[row])
        || Double.isInfinite(rate / quotes.current()[row])) {
      throw new InvalidDataException(
          "The renewal book's volumes or rates are too extreme to compute with; state them in another unit.");
    }
    return rate;
  }

  RenewalRules.@Nullable Limit binding(Quotes quotes, int row) {
    RenewalRules.Limit limit =
        rules.binding(wanted(quotes, row), quotes.current()[row], quotes.volumes()[row]);
    int limited = quotes.limitedFactors()[row];
    return limit != null || limited == 0
        ? limit
        : limited < 0 ? RenewalRules.Limit.MIN_FACTOR : RenewalRules.Limit.MAX_FACTOR;
  }

  private double wanted(Quotes quotes, int row) {
    return offBalance(quotes, row)
        .wanted(rules, quotes.indicated()[row], quotes.current()[row], quotes.volumes()[row]);
  }

  OffBalance offBalance(Quotes quotes, int row) {
    return offBalances.get(quotes.segments()[row]);
  }

  @Override
  public Iterator<@Nullable Object[]> rows(Quotes quotes) {
    List<KeyColumn> kept = layout.kept();
    int at = layout.keyCells().size() + kept.size();
    int[] explaining = explaining().toArray();
    return IntStream.range(0, quotes.size())
        .<@Nullable Object[]>mapToObj(row -> row(quotes, row, kept, at, explaining))
        .iterator();
  }

  private @Nullable Object[] row(
      Quotes quotes, int row, List<KeyColumn> kept, int at, int[] explaining) {
    @Nullable Object[] cells = new Object[at + FIELDS.size() + explaining.length];
    BookRow.copy(layout, kept, quotes.cells(), quotes.starts()[row], cells);
    double current = quotes.current()[row];
    cells[at] = quotes.volumes()[row];
    cells[at + 1] = Double.isNaN(current) ? null : current;
    if (quotes.isPriced(row)) {
      double rate = rate(quotes, row);
      RenewalRules.Limit limit = binding(quotes, row);
      cells[at + 2] = quotes.indicated()[row];
      cells[at + 3] = rate;
      cells[at + 4] = rate * quotes.volumes()[row];
      cells[at + 5] = Double.isNaN(current) ? null : rate / current - 1;
      cells[at + 6] = limit == null ? null : limit.word();
      double[] figures = {
        quotes.tariffRates()[row], quotes.factors()[row], quotes.credibilities()[row]
      };
      for (int k = 0; k < explaining.length; k++) {
        cells[at + FIELDS.size() + k] =
            Double.isNaN(figures[explaining[k]]) ? null : figures[explaining[k]];
      }
    }
    cells[at + 7] = quotes.statuses()[row];
    return cells;
  }
}
