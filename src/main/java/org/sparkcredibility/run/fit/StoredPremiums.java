package org.sparkcredibility.run.fit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.input.rows.RowCursor;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.input.rows.TableScan;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.platform.Locations;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.codec.Batches;
import org.sparkcredibility.portfolio.codec.KeySpelling;
import org.sparkcredibility.portfolio.codec.KeyedPrice;
import org.sparkcredibility.portfolio.validation.ExperienceTables;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.portfolio.validation.PeriodRules;
import org.sparkcredibility.portfolio.validation.RowCount;
import org.sparkcredibility.text.Display;

/**
 * The table {@code premiums/} of a stored result, which quotes, comparisons and explanations all
 * read through this class.
 *
 * @param contracts how many rows it was stored with
 * @param path of the result
 */
public record StoredPremiums(FittedModel fitted, Dataset<Row> table, long contracts, String path) {

  public static final String PERIODS = "periods";
  public static final String STATUS = "status";
  private static final String RATIO = "mean";

  /** Stands for a blank, which a rating factor may not be. */
  private static final double BLANK = -Double.MAX_VALUE;

  private static final int ROWS_PER_BATCH = 4096;

  /** Refuses a table that lacks a column which a price is made from. */
  public StoredPremiums {
    Map<String, DataType> types = new HashMap<>();
    Stream.of(table.schema().fields()).forEach(field -> types.put(field.name(), field.dataType()));
    for (String column : ListUtils.union(Reader.of(fitted).figures(), List.of(PERIODS, STATUS))) {
      if (!types.containsKey(column)
          || (!column.equals(STATUS) && !(types.get(column) instanceof NumericType))) {
        throw damaged(path, "it lacks the figures of the column " + column);
      }
    }
  }

  /** The path without secrets, for a person. */
  public String shown() {
    return Locations.shown(path);
  }

  /** The columns that identify a contract, which come before the first figure. */
  public Keys keys() {

    List<KeyColumn> keys =
        Stream.of(table.schema().fields())
            .takeWhile(field -> !field.name().equals(PERIODS))
            .map(
                field ->
                    new KeyColumn(
                        field.name(), field.dataType(), KeyColumn.isWhole(field.dataType())))
            .toList();
    int segments = fitted.keys().segments().size();
    int outer = segments + fitted.model().method().needs().levels().size();
    if (keys.size() <= outer) {
      throw damaged(path, "it lacks a key");
    }
    return new Keys(
        List.copyOf(keys.subList(0, segments)),
        List.copyOf(keys.subList(segments, outer)),
        List.copyOf(keys.subList(outer, keys.size())));
  }

  /** The columns by which other rows are matched with these; none if the model has no contracts. */
  public List<String> contractNames() {
    return fitted.model().hasContracts() ? KeyColumn.names(keys().contract()) : List.of();
  }

  /** A contract that had gone missing from the table would pass for new business. */
  public void requireWhole(long found) {
    if (found != contracts) {
      throw damaged(
          path,
          "it has %s, but was stored with %s"
              .formatted(Display.count(found, "contract"), Display.amount((double) contracts)));
    }
  }

  public static InvalidJobException damaged(String path, String how) {
    return new InvalidJobException(
        "The table premiums/ in %s is damaged or was edited: %s. Restore it, or fit again."
            .formatted(Locations.shown(path), how));
  }

  /**
   * Lets the premiums stand in for the experience, so that other rows are matched with them as they
   * are with histories. Each contract becomes one row whose rating factors are its stored status
   * and figures. It has a volume only if the contract had experience.
   */
  public Portfolio open() {
    Keys keys = keys();
    List<String> figures = reader().figures();
    InputTable rows = new InputTable.Typed(asRows(KeyColumn.names(keys.shown())));
    Mapping mapping =
        new Mapping(Table.INPUT, rows, List.of(), Set.of())
            .with(Role.CONTRACT, contractNames())
            .with(Role.VOLUME, PERIODS)
            .with(Role.RATIO, RATIO);
    return new Portfolio(
            new ExperienceTables(
                mapping,
                null,
                KeyColumn.names(keys.segments()),
                PeriodRules.NONE,
                Adjustments.NONE,
                0),
            new Needs(Needs.Detail.NONE, Needs.Time.NONE, KeyColumn.names(keys.levels()))
                .withFactors(new RiskProfile.Columns(List.of(STATUS), figures, List.of())))
        .keptFor(
            portfolio -> {
              RowCount count = portfolio.audit().input();
              requireWhole(count.read() - count.rejected());
              return portfolio;
            });
  }

  /**
   * The keys under these names; a volume of 1 if the contract had experience, a ratio of 0, the
   * status, and the figures.
   */
  public Dataset<Row> asRows(List<String> keyNames) {
    List<KeyColumn> keys = keys().shown();
    List<Column> cells = new ArrayList<>();
    IntStream.range(0, keyNames.size())
        .forEach(k -> cells.add(Columns.named(keys.get(k).name()).as(keyNames.get(k))));
    cells.add(functions.signum(Columns.named(PERIODS)).as(PERIODS));
    cells.add(functions.lit(0.0).as(RATIO));
    cells.add(Columns.named(STATUS));
    reader()
        .figures()
        .forEach(
            name ->
                cells.add(functions.coalesce(Columns.named(name), functions.lit(BLANK)).as(name)));
    return table.select(cells.toArray(Column[]::new));
  }

  public Reader reader() {
    return Reader.of(fitted);
  }

  /** Turns a history of the portfolio that {@link #open} gives back into its price. */
  public record Reader(List<PriceColumn> columns, List<String> figures) implements Serializable {
    static Reader of(FittedModel fitted) {
      List<PriceColumn> columns =
          fitted.model().presentation().priceColumns().stream()
              .filter(PriceColumn::isQuotedFrom)
              .toList();
      return new Reader(
          columns,
          Stream.concat(
                  Stream.of(PriceColumn.CREDIBILITY, PriceColumn.PREMIUM),
                  columns.stream().map(PriceColumn::name))
              .toList());
    }

    public Function<RiskProfile, Price> pricesOfRows(Pricing.Rates rates, History history) {
      if (history.observations() == 0) {
        return rates.pricesOfRows(History.empty(history.contract()));
      }
      return rates.pricesOfRows(history.contract(), price(history.rows().profile(0)));
    }

    /** The price in a row whose rating factors are the status and the figures. */
    public Price price(RiskProfile row) {
      return PriceColumn.stored(
          row.category(STATUS, 0),
          columns,
          name -> {
            int place = figures.indexOf(name);
            return place < 0 || row.number(name, place) == BLANK ? null : row.number(name, place);
          });
    }
  }

  /**
   * One figure and the status of each row of a stored table, without a shuffle.
   *
   * @param names the table's key columns, in the order of {@code spelling}
   * @param spelling the columns whose types the keys are converted to
   */
  public static JavaRDD<KeyedPrice> figures(
      Dataset<Row> table, List<String> names, List<KeyColumn> spelling, String figure) {
    List<ScanColumn> columns = new ArrayList<>();
    for (String name : ListUtils.union(names, List.of(STATUS))) {
      DataType type = table.schema().apply(name).dataType();
      columns.add(new KeyColumn(name, type, KeyColumn.isWhole(type)).scanned(columns.size()));
    }
    columns.add(ScanColumn.ofNumbers(figure, columns.size()));
    List<KeyColumn> keys = List.copyOf(spelling);
    return new TableScan(new InputTable.Typed(table), columns, null)
        .cursors()
        .flatMap(cursor -> figures(cursor, keys));
  }

  private static Iterator<KeyedPrice> figures(RowCursor cursor, List<KeyColumn> spelling) {
    Cell[] cells = cursor.cells();
    Cell status = cells[spelling.size()];
    Cell figure = cells[spelling.size() + 1];
    return new Batches<>() {
      @Override
      protected boolean fill(Consumer<KeyedPrice> out) {
        int taken = 0;
        for (; taken < ROWS_PER_BATCH && cursor.advance(); taken++) {
          @Nullable Object[] keys = new Object[spelling.size()];
          Arrays.setAll(
              keys,
              k ->
                  cells[k].isWhole() && spelling.get(k).whole()
                      ? (Object) cells[k].whole()
                      : KeySpelling.as(spelling.get(k).type(), cells[k].text()));
          out.accept(
              new KeyedPrice(
                  keys, figure.isNull() ? Double.NaN : figure.number(), 0, status.text()));
        }
        return taken == ROWS_PER_BATCH;
      }
    };
  }
}
