package org.sparkcredibility.model.method.evolutionary;

import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Axis;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Units;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.text.Display;

/**
 * The innermost part of evolutionary credibility, which sees the histories capped and indexed.
 *
 * @param fit a segment's steps; they start from what capping found, so each segment has its own
 */
record DriftFilter(@Nullable Supplier<Step> fit) implements Method {
  static final String WEIGHTS = "period-weights";

  /** For asking about columns and exhibits only. */
  static final DriftFilter UNFITTED = new DriftFilter(null);

  @Override
  public Step start(Timeline timeline) {
    return Objects.requireNonNull(fit).get();
  }

  @Override
  public Type formulaType() {
    return DriftFormula.class;
  }

  @Override
  public Needs needs() {
    return Needs.RATIOS.withTime(Needs.Time.STEPS);
  }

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
        WEIGHTS, List.of(Field.text("period"), Field.number("volume"), Field.number("weight")));
  }

  @Override
  public String explainVariances() {
    return "The within variance is a contract's noise from period to period, per unit of volume, and the shock variance the noise that no volume averages away. The between variance is how much the contracts' true rates differ, and the persistence how much of such a difference is left a period later.";
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    List<TableRow> rows = segment.table(WEIGHTS);
    if (rows.isEmpty()) {
      return List.of();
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
    return List.of(Section.of("The weight of each past period", plot));
  }
}
