package org.sparkcredibility.model.wrapper.index;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Axis;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.EffectFormula;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Units;
import org.sparkcredibility.model.Wrapper;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.time.TimeAxis;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.text.Display;

/**
 * Runs a method on volumes that are rescaled by each period's level, and multiplies its premiums by
 * the level that is forecast for the next period.
 */
public record Indexed(Method inner, IndexRule rule) implements Wrapper {
  static final String TABLE = "index";
  static final String NEXT = "next_index";
  static final String GROWTH = "index_growth";

  /** The method inside the job's index, or as it is if the job has none. */
  public static Method around(Method method, String name, Settings settings) {
    Optional<IndexRule> rule = IndexRule.read(settings, IndexRule.Kind.NONE);
    if (rule.isEmpty()) {
      return method;
    }
    Wrapper.requireAccepted(method, name, Kind.INDEX, "model.index");
    return new Indexed(method, rule.get());
  }

  @Override
  public Step start(Timeline timeline) {
    TimeAxis clock = TimeAxis.of(timeline);
    return IndexSearch.start(
        rule, clock, found -> inner.start(timeline).under(found.index()).andThen(found::addTo));
  }

  @Override
  public Type formulaType() {
    return EffectFormula.type(PeriodIndex.class, inner.formulaType());
  }

  @Override
  public Needs needs() {
    return inner
        .needs()
        .withTime(rule.growth() == null ? Needs.Time.STEPS : Needs.Time.STEP_LENGTH);
  }

  @Override
  public Optional<Method> knowing(Structure structure) {
    return inner.knowing(structure).map(known -> new Indexed(known, rule));
  }

  @Override
  public boolean fitsIndex() {
    return true;
  }

  @Override
  public double levelAskedFor(TableRow parameters) {
    return rule.asked() ? Objects.requireNonNullElse(parameters.number(NEXT), 1.0) : 1;
  }

  @Override
  public List<Field> ownParameterFields() {
    Field next = Field.number(NEXT, Units.FACTOR);
    return rule.trend() ? List.of(next, Field.number(GROWTH, "share per period")) : List.of(next);
  }

  @Override
  public Map<String, List<Field>> ownTables() {
    return Map.of(
        TABLE,
        List.of(Field.text("period"), Field.number("index"), Field.number("standard_error")));
  }

  @Override
  public @Nullable Double collectivePremium(TableRow parameters) {
    Double premium = inner.collectivePremium(parameters);
    Double next = parameters.number(NEXT);
    return premium == null || next == null ? premium : Double.valueOf(premium * next);
  }

  @Override
  public List<Exhibit> ownExhibits(Solution segment) {
    double next = segment.parameters().required(NEXT);
    List<Exhibit> exhibits = new ArrayList<>();
    if (next != 1) {
      exhibits.add(
          new Exhibit.Remark(
              Exhibit.Place.OPENING,
              "The period after the fit is forecast at %s of the past periods' average level."
                  .formatted(Display.percent(next))));
      exhibits.add(
          new Exhibit.Remark(
              Exhibit.Place.BALANCE,
              "The losses are past ones and the premiums are at a later period's index, so the two need not agree."));
    }
    if (!segment.table(TABLE).isEmpty()) {
      exhibits.add(Section.of("The period index", plot(segment.table(TABLE), next)));
    }
    return exhibits;
  }

  private static Plot plot(List<TableRow> rows, double next) {
    List<String> names = new ArrayList<>();
    List<Plot.Point> line = new ArrayList<>();
    List<Plot.Point> uncertain = new ArrayList<>();
    for (TableRow row : rows) {
      double index = row.required("index");
      double margin = 2 * row.required("standard_error");
      line.add(Plot.Point.at(names.size(), index));
      uncertain.add(new Plot.Point(names.size(), index, index - margin, index + margin));
      names.add(String.valueOf(row.get("period")));
    }
    Plot.Point forecast = Plot.Point.at(names.size(), next);
    names.add("next");
    return new Plot(
        "The index and its forecast",
        Axis.named("Period", names),
        "Index",
        List.of(
            new Plot.Series("index", Plot.Style.LINE, line),
            new Plot.Series("index", Plot.Style.POINTS, uncertain),
            new Plot.Series(
                "forecast", Plot.Style.DASHED, List.of(line.get(line.size() - 1), forecast)),
            new Plot.Series("forecast", Plot.Style.POINTS, List.of(forecast))),
        "Each period's losses over what its own contracts would cost in an average period, with two standard errors either way. Every premium is multiplied by the forecast, %s."
            .formatted(Display.of(next)));
  }
}
