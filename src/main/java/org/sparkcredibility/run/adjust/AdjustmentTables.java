package org.sparkcredibility.run.adjust;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.PeriodTotals;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.adjust.Adjuster;
import org.sparkcredibility.model.adjust.LinkRatios;
import org.sparkcredibility.model.adjust.Triangle;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.text.Display;

/** The tables {@code adjustments/} and {@code link-ratios/}. */
public final class AdjustmentTables {
  public static final String TABLE = "adjustments";
  public static final String LINKS = "link-ratios";

  /** The link ratios of each period, which only the report shows. */
  public static final String BY_PERIOD = "link ratios by period";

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
      Field.numbers(
          "from_age", "to_age", "link_ratio", "development", "indicated", "own_pattern_k");

  public static final int LINKS_SHOWN = 12;
  private static final int PERIODS_SHOWN = 40;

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

  static List<TableRow> rows(LinkRatios links, double statedTail) {
    double tail = statedTail * links.tail();
    Map<Integer, Double> constants = new HashMap<>();
    links.own().forEach(link -> constants.put(link.link(), link.k()));
    double[] products = links.toLastAge();
    return IntStream.range(0, products.length)
        .mapToObj(
            k -> {
              boolean last = k == links.ratios().size();
              return TableRow.EMPTY
                  .with("from_age", links.ages().get(k))
                  .with("to_age", last ? null : links.ages().get(k + 1))
                  .with("link_ratio", last ? tail : links.ratios().get(k))
                  .with("development", tail * products[k])
                  .with("indicated", last ? null : links.indicated().get(k))
                  .with("own_pattern_k", constants.get(k));
            })
        .toList();
  }

  /**
   * A row for each of the latest periods that have a link ratio, with a column for each of the
   * first links.
   */
  static List<TableRow> linksByPeriod(@Nullable Triangle triangle) {
    if (triangle == null) {
      return List.of();
    }
    double[] ages = triangle.ages();
    List<TableRow> rows = new ArrayList<>();
    triangle
        .linksByPeriod()
        .forEach(
            (period, ratios) -> {
              TableRow row = TableRow.EMPTY.with("period", period);
              for (int k = 0; k < Math.min(ratios.length, LINKS_SHOWN); k++) {
                row =
                    row.with(
                        linkName(ages[k], ages[k + 1]),
                        Double.isNaN(ratios[k]) ? null : Double.valueOf(ratios[k]));
              }
              if (DoubleStream.of(ratios).limit(LINKS_SHOWN).anyMatch(Double::isFinite)) {
                rows.add(row);
              }
            });
    return List.copyOf(rows.subList(Math.max(rows.size() - PERIODS_SHOWN, 0), rows.size()));
  }

  /** The column of a link among the link ratios by period. */
  public static String linkName(double from, double to) {
    return Display.of(from) + " to " + Display.of(to);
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
