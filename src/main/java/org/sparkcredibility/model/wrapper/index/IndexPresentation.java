package org.sparkcredibility.model.wrapper.index;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

/** Shows the period index and its forecast. */
record IndexPresentation(IndexRule rule) implements Presentation {

  @Override
  public List<Field> parameterFields() {
    Field next = Field.number(Indexed.NEXT, Units.FACTOR);
    return rule.trend()
        ? List.of(next, Field.number(Indexed.GROWTH, "share per period"))
        : List.of(next);
  }

  @Override
  public Map<String, List<Field>> tables() {
    return Map.of(
        Indexed.TABLE,
        List.of(Field.text("period"), Field.number("index"), Field.number("standard_error")));
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    double next = segment.parameters().required(Indexed.NEXT);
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
    if (!segment.table(Indexed.TABLE).isEmpty()) {
      exhibits.add(Section.of("The period index", plot(segment.table(Indexed.TABLE), next)));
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
