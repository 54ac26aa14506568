package org.sparkcredibility.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.Axis;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.output.Contribution;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.run.adjust.AdjustmentTables;
import org.sparkcredibility.run.fit.PricedPortfolio;

/**
 * The exhibit that opens a filing: by period, from volume and loss through each factor to the
 * adjusted ratio.
 */
public record AdjustmentReport(PricedPortfolio priced) implements Contribution {
  private static final int ROWS = 40;

  public static Planned planned(JobTables job) {
    boolean adjusts =
        !job.experience().adjustments().equals(Adjustments.NONE)
            || job.experience().input().isTriangle();
    return new Planned(
        adjusts ? Set.of(AdjustmentTables.TABLE, AdjustmentTables.LINKS) : Set.of(),
        AdjustmentReport::new);
  }

  @Override
  public Map<String, ResultTable> optionalTables() {
    return priced.adjustments().isEmpty()
        ? Map.of()
        : AdjustmentTables.of(priced.portfolio().layout().keys(), priced.adjustments());
  }

  @Override
  public List<Section> sections() {
    Map<String, List<TableRow>> tables =
        priced
            .adjustments()
            .getOrDefault(ParameterGrids.largest(priced.fittedModel()).segment(), Map.of());
    String where = ParameterGrids.inLargest(priced.fittedModel());
    List<Section> sections = new ArrayList<>();
    List<TableRow> periods = tables.getOrDefault(AdjustmentTables.TABLE, List.of());
    List<TableRow> links = tables.getOrDefault(AdjustmentTables.LINKS, List.of());
    if (!periods.isEmpty()) {
      List<TableRow> latest = periods.subList(Math.max(periods.size() - ROWS, 0), periods.size());
      sections.add(
          Section.of(
                  "The adjusted experience" + where,
                  Grid.of(names(AdjustmentTables.FIELDS), latest),
                  plot(latest))
              .note(
                  "The adjusted volume is the volume times the on-level factor, over the development factor, so an immature period has only the weight that it has earned. The adjusted loss is the loss times the trend. The table adjustments/ has every period and segment."));
    }
    if (!links.isEmpty()) {
      List<String> columns =
          new ArrayList<>(List.of("from_age", "to_age", "indicated", "link_ratio", "development"));
      boolean own = links.stream().anyMatch(link -> link.get("own_pattern_k") != null);
      if (own) {
        columns.add("own_pattern_k");
      }
      sections.add(
          Section.of(
                  "The link ratios" + where,
                  Grid.of(columns, links.subList(0, Math.min(links.size(), ROWS))))
              .note(
                  "The indicated ratio is the sum of the losses at the later age over that at the earlier, and the link ratio is the one that was selected. The development is the product from that age on. The last row of link-ratios/ is the tail."
                      + (own
                          ? " A contract's own ratio has the credibility L / (L + k), where L is its losses at the earlier age."
                          : "")));
    }
    List<TableRow> byPeriod = tables.getOrDefault(AdjustmentTables.BY_PERIOD, List.of());
    if (links.size() > 1 && !byPeriod.isEmpty()) {
      sections.add(
          Section.of("The link ratios by period" + where, byPeriod(byPeriod, links))
              .note(
                  "Ratios that drift down a column call for adjust.latest, or for a selection in adjust.link-ratios."));
    }
    return sections;
  }

  private static Grid byPeriod(List<TableRow> periods, List<TableRow> links) {
    List<String> columns = new ArrayList<>(List.of("period"));
    TableRow indicated = TableRow.EMPTY.with("period", "indicated");
    TableRow selected = TableRow.EMPTY.with("period", "selected");
    for (TableRow link :
        links.subList(0, Math.min(links.size() - 1, AdjustmentTables.LINKS_SHOWN))) {
      String name = AdjustmentTables.linkName(link.required("from_age"), link.required("to_age"));
      columns.add(name);
      indicated = indicated.with(name, link.required("indicated"));
      selected = selected.with(name, link.required("link_ratio"));
    }
    return Grid.of(
        columns, Stream.concat(periods.stream(), Stream.of(indicated, selected)).toList());
  }

  private static List<String> names(List<Field> fields) {
    return fields.stream().map(Field::name).toList();
  }

  private static Plot plot(List<TableRow> periods) {
    Function<ToDoubleFunction<TableRow>, List<Plot.Point>> line =
        height ->
            IntStream.range(0, periods.size())
                .mapToObj(t -> Plot.Point.at(t, height.applyAsDouble(periods.get(t))))
                .toList();
    return new Plot(
        "Losses per unit of volume",
        Axis.named(
            "Period", periods.stream().map(row -> String.valueOf(row.get("period"))).toList()),
        "Ratio",
        List.of(
            new Plot.Series("adjusted", Plot.Style.LINE, line.apply(row -> row.required("ratio"))),
            new Plot.Series(
                "as given",
                Plot.Style.DASHED,
                line.apply(row -> row.required("loss") / row.required("volume")))),
        "Once they are adjusted, the periods should differ by chance alone.");
  }
}
