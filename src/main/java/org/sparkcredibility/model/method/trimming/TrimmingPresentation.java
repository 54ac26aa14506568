package org.sparkcredibility.model.method.trimming;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Units;
import org.sparkcredibility.text.Display;

/** Shows the trimming point and what capping gains. */
record TrimmingPresentation(Trimmed trimmed) implements Presentation {
  @Override
  public List<PriceColumn> priceColumns() {
    return PriceColumn.of(TrimmedFormula.FIELDS);
  }

  @Override
  public List<Field> parameterFields() {
    return List.of(
        Field.number("trimming_point", trimmed == Trimmed.RATIOS ? Units.RATIO : "loss"),
        Field.number("squared_error", Units.SQUARED),
        Field.number("untrimmed_squared_error", Units.SQUARED),
        Field.number("share_above_cap", Units.SHARE));
  }

  @Override
  public Map<String, List<Field>> tables() {
    return Map.of(GainCurve.NAME, GainCurve.FIELDS);
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    List<Exhibit> exhibits = new ArrayList<>(GainCurve.exhibits(segment.table(GainCurve.NAME)));
    exhibits.add(
        new Exhibit.Remark(
            Exhibit.Place.CREDIBILITY,
            "The slope of the premium in the trimmed mean. It may exceed 1 to make up for the loss above the cap."));
    // The column credibility is a slope here and no weight, so its average would say little.
    Double capped = segment.parameters().number("squared_error");
    Double uncapped = segment.parameters().number("untrimmed_squared_error");
    if (capped != null && uncapped != null && uncapped != 0) {
      exhibits.add(
          new Exhibit.Remark(
              Exhibit.Place.EFFECT,
              "Capping lowers the estimated squared error by %s."
                  .formatted(Display.percent(1 - capped / uncapped))));
    }
    return exhibits;
  }
}
