package org.sparkcredibility.run.changes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.input.rows.RowCursor;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.input.rows.TableScan;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.View;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.codec.Batches;
import org.sparkcredibility.portfolio.codec.KeySpelling;
import org.sparkcredibility.portfolio.codec.KeyedPrice;
import org.sparkcredibility.portfolio.codec.PackedKey;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.run.fit.Pricing;
import org.sparkcredibility.run.fit.StoredPremiums;
import org.sparkcredibility.text.ColumnNames;

/** The prices that are compared, each with its keys in the order and the spelling of today's. */
final class PriceTables {
  private static final int ROWS_PER_BATCH = 4096;

  private PriceTables() {}

  /** Today's key columns; as text where the previous result has another type. */
  static List<KeyColumn> commonKeys(List<KeyColumn> today, List<KeyColumn> previous) {
    int[] places = places(today, previous);
    List<KeyColumn> common = new ArrayList<>();
    for (KeyColumn own : today) {
      KeyColumn other = previous.get(places[common.size()]);
      boolean whole = own.whole() && other.whole();
      DataType type =
          own.type().equals(other.type())
              ? own.type()
              : whole ? DataTypes.LongType : DataTypes.StringType;
      common.add(new KeyColumn(own.name(), type, whole));
    }
    return common;
  }

  /** Where each of the wanted columns stands among the others, which have the same names. */
  private static int[] places(List<KeyColumn> wanted, List<KeyColumn> others) {
    List<String> names = others.stream().map(key -> ColumnNames.fold(key.name())).toList();
    return wanted.stream().mapToInt(key -> names.indexOf(ColumnNames.fold(key.name()))).toArray();
  }

  static JavaRDD<KeyedPrice> of(Portfolio portfolio, Pricing pricing, List<KeyColumn> today) {
    int[] places = places(today, portfolio.layout().keys().shown());
    return portfolio.map(
        segment -> {
          Pricing.Rates rates = pricing.rates(segment);
          View view = pricing.method().view();
          @Nullable Object[] own = new Object[places.length];
          return history -> {
            Price price = rates.price(view.apply(history));
            PackedKey.of(history).copyTo(own);
            @Nullable Object[] keys = new Object[places.length];
            Arrays.setAll(keys, k -> own[places[k]]);
            return new KeyedPrice(
                keys,
                Objects.requireNonNullElse(price.premium(), Double.NaN),
                history.volume(),
                price.status());
          };
        });
  }

  static JavaRDD<KeyedPrice> of(StoredPremiums stored, List<KeyColumn> today) {
    List<KeyColumn> own = stored.keys().shown();
    List<ScanColumn> columns = new ArrayList<>();
    for (int place : places(today, own)) {
      columns.add(own.get(place).scanned(columns.size()));
    }
    columns.add(ScanColumn.ofNumbers("premium", columns.size()));
    columns.add(new KeyColumn("status", DataTypes.StringType, false).scanned(columns.size()));
    List<KeyColumn> keys = List.copyOf(today);
    return new TableScan(new InputTable.Typed(stored.table()), columns, null)
        .cursors()
        .flatMap(cursor -> prices(cursor, keys));
  }

  private static Iterator<KeyedPrice> prices(RowCursor cursor, List<KeyColumn> today) {
    Cell[] cells = cursor.cells();
    Cell premium = cells[today.size()];
    return new Batches<>() {
      @Override
      protected boolean fill(Consumer<KeyedPrice> out) {
        int taken = 0;
        for (; taken < ROWS_PER_BATCH && cursor.advance(); taken++) {
          @Nullable Object[] keys = new Object[today.size()];
          Arrays.setAll(
              keys,
              k ->
                  cells[k].isWhole() && today.get(k).whole()
                      ? (Object) cells[k].whole()
                      : KeySpelling.as(today.get(k).type(), cells[k].text()));
          out.accept(
              new KeyedPrice(
                  keys,
                  premium.isNull() ? Double.NaN : premium.number(),
                  0,
                  cells[today.size() + 1].text()));
        }
        return taken == ROWS_PER_BATCH;
      }
    };
  }
}
