package org.sparkcredibility.model.method.buhlmannstraub;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Units;
import org.sparkcredibility.model.estimation.Intervals;

/** Shows k, the intervals, and the estimators side by side. */
record BuhlmannStraubPresentation(Intervals intervals) implements Presentation {

  @Override
  public List<Field> parameterFields() {
    return List.of(Field.number("k", Units.WEIGHT));
  }

  @Override
  public Map<String, List<Field>> tables() {
    return Diagnostics.TABLES;
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    return Stream.concat(
            intervals.exhibits(segment).stream(), Diagnostics.exhibits(segment).stream())
        .toList();
  }
}
