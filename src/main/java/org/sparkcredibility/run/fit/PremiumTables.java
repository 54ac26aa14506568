package org.sparkcredibility.run.fit;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.View;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.codec.PackedKey;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.run.ResultTable.SegmentRow;

/** The tables of a fit or a scoring. */
public final class PremiumTables {
  private PremiumTables() {}

  static void requireFreeNames(ModelSpec model, Keys keys) {
    InputChecks.requireFreeNames(keys.shown(), FittedModel.premiumFields(model));
    InputChecks.requireFreeNames(keys.segments(), parameterFields(model, keys));
    for (List<Field> table : model.presentation().tables().values()) {
      InputChecks.requireFreeNames(keys.segments(), table);
    }
  }

  /** A segment column may be named k; the parameter k is then left out. */
  private static List<Field> parameterFields(ModelSpec model, Keys keys) {
    boolean taken = keys.segments().stream().anyMatch(key -> key.name().equalsIgnoreCase("k"));
    return FittedModel.parameterFields(model).stream()
        .filter(field -> !(taken && field.name().equals("k")))
        .toList();
  }

  public static ResultTable premiums(PricedPortfolio rating) {
    ModelSpec model = rating.fittedModel().model();
    Pricing pricing = rating.pricing();
    List<KeyColumn> keys = rating.portfolio().layout().keys().shown();
    List<Field> fields = FittedModel.premiumFields(model);
    List<PriceColumn> columns = model.presentation().priceColumns();
    int first = keys.size();
    Portfolio.RowMaker<@Nullable Object[]> maker =
        segment -> {
          Pricing.Rates rates = pricing.rates(segment);
          View view = pricing.method().view();
          return history -> {
            History seen = view.apply(history);
            return premiumRow(seen, rates.price(seen), first, fields.size(), columns);
          };
        };
    return ResultTable.keyed(
        keys, fields, rating.portfolio().map(maker), rating.totals().contracts());
  }

  private static @Nullable Object[] premiumRow(
      History history, Price price, int first, int fields, List<PriceColumn> columns) {
    @Nullable Object[] row = new Object[first + fields];
    PackedKey.of(history).copyTo(row);
    int at = first;
    row[at++] = (long) history.observations();
    row[at++] = history.volume();
    row[at++] = history.observations() == 0 ? null : history.mean();
    row[at++] = price.credibility();
    row[at++] = price.premium();
    row[at++] = price.standardError();
    row[at++] = price.status();
    for (int i = 0; i < columns.size(); i++) {
      row[at++] = ResultTable.cell(columns.get(i).field(), columns.get(i).valueIn(price));
    }
    return row;
  }

  /** {@code parameters/}, with more columns after the model's own. */
  public static ResultTable parameters(
      FittedModel fitted, List<Field> more, Function<Segment, TableRow> cells) {
    return ResultTable.small(
        fitted.keys(),
        Stream.concat(parameterFields(fitted.model(), fitted.keys()).stream(), more.stream())
            .toList(),
        fitted.segments().stream()
            .map(
                fit ->
                    new SegmentRow(
                        fit.segment(), fit.parameters().with(cells.apply(fit.segment())))));
  }

  /** The method's own tables, by name. */
  public static Map<String, ResultTable> others(FittedModel fitted) {
    Map<String, ResultTable> tables = new TreeMap<>();
    fitted
        .model()
        .presentation()
        .tables()
        .forEach(
            (name, fields) -> {
              ResultTable table =
                  ResultTable.small(
                      fitted.keys(),
                      fields,
                      fitted.segments().stream()
                          .flatMap(
                              fit ->
                                  fit.solution().table(name).stream()
                                      .map(cells -> new SegmentRow(fit.segment(), cells))));
              tables.put(name, table);
            });
    return tables;
  }
}
