package org.sparkcredibility.model.method.evolutionary;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sparkcredibility.exhibit.Axis;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Units;
import org.sparkcredibility.text.Display;

/** Shows the filter's parameters and the weight of each past period. */
record DriftPresentation() implements Presentation {
  private static final Exhibit VARIANCES =
      new Exhibit.Remark(
          Exhibit.Place.VARIANCES,
          "The within variance is a contract's noise from period to period, per unit of volume, and the shock variance the noise that no volume averages away. The between variance is how much the contracts' true rates differ, and the persistence how much of such a difference is left a period later.");

  @Override
  public List<Field> parameterFields() {
    return List.of(
        Field.number("k", Units.WEIGHT),
        Field.number("persistence", Units.SHARE),
        Field.number("shock_variance", Units.SQUARED));
  }

  @Override
  public Map<String, List<Field>> tables() {
    return Map.of(
        DriftFilter.WEIGHTS,
        List.of(Field.text("period"), Field.number("volume"), Field.number("weight")));
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    List<TableRow> rows = segment.table(DriftFilter.WEIGHTS);
    if (rows.isEmpty()) {
      return List.of(VARIANCES);
    }
    List<String> names = rows.stream().map(row -> String.valueOf(row.get("period"))).toList();
    List<Plot.Point> bars =
        IntStream.range(0, rows.size())
            .mapToObj(t -> Plot.Point.at(t, rows.get(t).required("weight")))
            .toList();
    double credibility = bars.stream().mapToDouble(Plot.Point::y).sum();
    Plot plot =
        new Plot(
            "Weight in the next period's premium",
            Axis.named("Period", names),
            "Weight",
            List.of(new Plot.Series("", Plot.Style.BARS, bars)),
            "For a contract with the mean volume, %s, in each of these periods. The weights add up to its credibility, %s; the rest goes to the collective mean."
                .formatted(
                    Display.of(rows.get(0).required("volume")), Display.percent(credibility)));
    return List.of(VARIANCES, Section.of("The weight of each past period", plot));
  }
}
