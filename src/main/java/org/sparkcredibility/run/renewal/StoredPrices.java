package org.sparkcredibility.run.renewal;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.DoubleType;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.validation.ExperienceTables;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.portfolio.validation.PeriodRules;
import org.sparkcredibility.run.fit.Pricing;
import org.sparkcredibility.run.fit.StoredPremiums;

/**
 * Lets a stored result's premiums stand in for its experience, so that a book is matched with them
 * as it is with histories. Each contract becomes one row whose rating factors are its stored status
 * and figures. It has a volume only if the contract had experience.
 */
record StoredPrices(List<PriceColumn> columns, List<String> figures) implements Serializable {
  private static final String STATUS = "status";
  private static final String VOLUME = "periods";
  private static final String RATIO = "mean";

  /** Stands for a blank, which a rating factor may not be. */
  private static final double BLANK = -Double.MAX_VALUE;

  static StoredPrices of(Method method) {
    List<PriceColumn> columns =
        method.presentation().priceColumns().stream().filter(PriceColumn::isQuotedFrom).toList();
    return new StoredPrices(
        columns,
        Stream.concat(Stream.of("credibility", "premium"), columns.stream().map(PriceColumn::name))
            .toList());
  }

  Portfolio open(StoredPremiums stored) {
    Keys keys = stored.keys();
    List<Column> cells = new ArrayList<>();
    keys.shown().forEach(key -> cells.add(Columns.named(key.name())));
    cells.add(org.apache.spark.sql.functions.signum(Columns.named(VOLUME)).as(VOLUME));
    cells.add(org.apache.spark.sql.functions.lit(0.0).as(RATIO));
    cells.add(Columns.named(STATUS));
    for (String name : figures) {
      boolean number =
          Stream.of(stored.table().schema().fields())
              .anyMatch(
                  field -> field.name().equals(name) && field.dataType() instanceof DoubleType);
      Column blank = org.apache.spark.sql.functions.lit(BLANK);
      cells.add(
          (number ? org.apache.spark.sql.functions.coalesce(Columns.named(name), blank) : blank)
              .as(name));
    }
    InputTable rows = new InputTable.Typed(stored.table().select(cells.toArray(Column[]::new)));
    Mapping mapping =
        new Mapping(Table.INPUT, rows, List.of(), false, false, false)
            .with(Role.CONTRACT, KeyColumn.names(keys.contract()))
            .with(Role.VOLUME, VOLUME)
            .with(Role.RATIO, RATIO);
    Needs needs =
        new Needs(Needs.Detail.NONE, Needs.Time.NONE, KeyColumn.names(keys.levels()))
            .withFactors(new RiskProfile.Columns(List.of(STATUS), figures));
    return new Portfolio(
        new ExperienceTables(
                mapping,
                null,
                KeyColumn.names(keys.segments()),
                PeriodRules.NONE,
                Adjustments.NONE,
                0)
            .select(needs),
        0);
  }

  /** Takes a history of the portfolio that {@link #open} gives. */
  Function<RiskProfile, Price> pricesOfRows(Pricing.Rates rates, History history) {
    if (history.observations() == 0) {
      return rates.pricesOfRows(History.empty(history.contract()));
    }
    RiskProfile row = history.rows().profile(0);
    return rates.pricesOfRows(
        history.contract(),
        PriceColumn.stored(
            row.category(STATUS, 0),
            columns,
            name -> {
              double value = figures.contains(name) ? row.number(name, 0) : BLANK;
              return value == BLANK ? null : value;
            }));
  }
}
