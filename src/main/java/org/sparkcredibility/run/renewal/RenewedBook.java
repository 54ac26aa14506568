package org.sparkcredibility.run.renewal;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.PricedBook;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.RowCount;
import org.sparkcredibility.portfolio.validation.TableLayout;
import org.sparkcredibility.run.ResultTable;

/** A book with its new rates. It holds a cache on the executors until it is closed. */
public final class RenewedBook implements AutoCloseable {
  public static final Field OFF_BALANCE = Field.number("off_balance");

  private final PricedBook<Quotes> book;
  private final RateSetting setting;
  private final Map<Segment, Double> factors;
  private final BookCounts counts;
  private final long lapsed;
  private final RateChanges changes;
  private final List<String> warnings;

  RenewedBook(
      PricedBook<Quotes> book,
      RateSetting setting,
      Map<Segment, Double> factors,
      BookCounts counts,
      long lapsed,
      RateChanges changes,
      List<String> warnings) {
    this.book = book;
    this.setting = setting;
    this.factors = factors;
    this.counts = counts;
    this.lapsed = lapsed;
    this.changes = changes;
    this.warnings = List.copyOf(warnings);
  }

  static List<KeyColumn> columns(TableLayout layout) {
    return Stream.concat(layout.keys().shown().stream(), layout.kept().stream()).toList();
  }

  public ResultTable rates() {
    return ResultTable.keyed(
        columns(book.layout()), setting.fields(), book.map(setting), rows().used());
  }

  public PricedBook<?> book() {
    return book;
  }

  public RenewalRules rules() {
    return setting.rules();
  }

  public RowCount rows() {
    return book.audit().input();
  }

  /** The off-balance factor of each segment that has a priced row. */
  public Map<Segment, Double> factors() {
    return Collections.unmodifiableMap(factors);
  }

  public BookCounts counts() {
    return counts;
  }

  /** The contracts of the input that the book does not have. */
  public long lapsed() {
    return lapsed;
  }

  public RateChanges changes() {
    return changes;
  }

  public List<String> warnings() {
    return warnings;
  }

  @Override
  public void close() {
    book.close();
  }
}
