package org.sparkcredibility.run.changes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.View;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.codec.KeyedPrice;
import org.sparkcredibility.portfolio.codec.PackedKey;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.run.fit.Pricing;
import org.sparkcredibility.run.fit.StoredPremiums;
import org.sparkcredibility.text.ColumnNames;

/** The prices that are compared, each with its keys in the order and the spelling of today's. */
final class PriceTables {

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
    List<String> names =
        IntStream.of(places(today, own)).mapToObj(place -> own.get(place).name()).toList();
    return StoredPremiums.figures(stored.table(), names, today, PriceColumn.PREMIUM);
  }
}
