package org.sparkcredibility.run.adjust;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.PeriodTotals;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.adjust.Adjuster;
import org.sparkcredibility.model.adjust.LinkRatios;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.run.ResultTable;

/** The tables {@code adjustments/} and {@code link-ratios/}. */
public final class AdjustmentTables {
  public static final String TABLE = "adjustments";
  public static final String LINKS = "link-ratios";

  public static final List<Field> FIELDS =
      Stream.concat(
              Stream.of(Field.text("period")),
              Field.numbers(
                  "volume",
                  "loss",
                  "development",
                  "on_level",
                  "trend",
                  "adjusted_volume",
                  "adjusted_loss",
                  "ratio")
                  .stream())
          .toList();
  public static final List<Field> LINK_FIELDS =
      Field.numbers("from_age", "to_age", "link_ratio", "development");

  private AdjustmentTables() {}

  static List<TableRow> rows(PeriodTotals totals, Adjuster adjuster) {
    double[] observed = totals.of(PeriodTotals.Sum.OBSERVED_VOLUME);
    double[] onLevel = totals.of(PeriodTotals.Sum.ON_LEVEL_VOLUME);
    double[] volumes = totals.of(PeriodTotals.Sum.VOLUME);
    double[] losses = totals.of(PeriodTotals.Sum.LOSS);
    return IntStream.range(0, totals.count())
        .mapToObj(
            t -> {
              double trend = adjuster.factors(totals.label(t)).trend();
              return TableRow.EMPTY
                  .with("period", totals.label(t))
                  .with("volume", observed[t])
                  .with("loss", losses[t] / trend)
                  .with("development", onLevel[t] / volumes[t])
                  .with("on_level", onLevel[t] / observed[t])
                  .with("trend", trend)
                  .with("adjusted_volume", volumes[t])
                  .with("adjusted_loss", losses[t])
                  .with("ratio", losses[t] / volumes[t]);
            })
        .toList();
  }

  static List<TableRow> rows(LinkRatios links, double tail) {
    double[] products = links.toLastAge();
    return IntStream.range(0, products.length)
        .mapToObj(
            k -> {
              boolean last = k == links.ratios().size();
              return TableRow.EMPTY
                  .with("from_age", links.ages().get(k))
                  .with("to_age", last ? null : links.ages().get(k + 1))
                  .with("link_ratio", last ? tail : links.ratios().get(k))
                  .with("development", tail * products[k]);
            })
        .toList();
  }

  public static Map<String, ResultTable> of(
      Keys keys, Map<Segment, Map<String, List<TableRow>>> rows) {
    Map<String, ResultTable> tables = new TreeMap<>();
    Map.of(TABLE, FIELDS, LINKS, LINK_FIELDS)
        .forEach(
            (name, fields) ->
                tables.put(
                    name,
                    ResultTable.small(
                        keys,
                        fields,
                        rows.entrySet().stream()
                            .flatMap(
                                own ->
                                    Objects.requireNonNull(own.getValue().get(name)).stream()
                                        .map(
                                            cells ->
                                                new ResultTable.SegmentRow(
                                                    own.getKey(), cells))))));

    return tables;
  }
}
