package org.sparkcredibility.run.renewal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.PricedBook;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.RowCount;
import org.sparkcredibility.portfolio.validation.TableLayout;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.run.fit.FittedModel;
import org.sparkcredibility.run.fit.PremiumTables;

/** A book with its new rates. It holds a cache on the executors until it is closed. */
public final class RenewedBook implements AutoCloseable {
  public static final Field OFF_BALANCE = Field.number("off_balance");

  /** The columns of {@code rates/} after its keys and kept columns. */
  public static final List<Field> RATE_FIELDS =
      Stream.concat(RateSetting.FIELDS.stream(), RateSetting.EXPLAINING.stream()).toList();

  private final PricedBook<Quotes> book;
  private final RateSetting setting;
  private final PastRenewal stored;
  private final ChangesByGroup groups;
  private final BookCounts counts;
  private final long lapsed;
  private final RateChanges changes;
  private final List<String> warnings;

  RenewedBook(
      PricedBook<Quotes> book,
      RateSetting setting,
      PastRenewal stored,
      BookCounts counts,
      long lapsed,
      RateChanges changes,
      ChangesByGroup groups,
      List<String> warnings) {
    this.book = book;
    this.setting = setting;
    this.stored = stored;
    this.groups = groups;
    this.counts = counts;
    this.lapsed = lapsed;
    this.changes = changes;
    this.warnings = List.copyOf(warnings);
  }

  static List<KeyColumn> columns(TableLayout layout) {
    return Stream.concat(layout.keys().shown().stream(), layout.kept().stream()).toList();
  }

  /** {@code rates/}, and {@code rate-changes/} if the job asks for it. */
  public Map<String, ResultTable> tables() {
    Map<String, ResultTable> tables = new TreeMap<>();
    tables.put(
        "rates",
        ResultTable.keyed(
            columns(book.layout()), setting.fields(), book.map(setting), rows().used()));
    groups.table().ifPresent(table -> tables.put("rate-changes", table));
    return tables;
  }

  /** A model's parameters, with the off-balance factors. */
  public ResultTable parameters(FittedModel fitted) {
    Map<Segment, Double> factors = factors();
    return PremiumTables.parameters(
        fitted,
        List.of(OFF_BALANCE),
        segment -> TableRow.EMPTY.with(OFF_BALANCE.name(), factors.get(segment)));
  }

  /** What a result keeps of this renewal. */
  public PastRenewal stored() {
    return stored;
  }

  public ChangesByGroup groups() {
    return groups;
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
    Map<Segment, Double> factors = new TreeMap<>();
    stored.offBalances().forEach((segment, own) -> factors.put(segment, own.factor()));
    return factors;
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
