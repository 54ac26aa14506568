package org.sparkcredibility.model.method.evolutionary;

import java.util.List;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Units;
import org.sparkcredibility.text.Display;

/** Shows the loading for the losses above the caps. */
record CapsPresentation() implements Presentation {

  @Override
  public List<Field> parameterFields() {
    return List.of(Field.number(Evolutionary.LOADING, Units.FACTOR));
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    double loading = segment.parameters().required(Evolutionary.LOADING);
    return loading == 1
        ? List.of()
        : List.of(
            new Exhibit.Remark(
                Exhibit.Place.PARAMETERS,
                "The parameters are those of the capped ratios. The cap loading, %s, multiplies every premium so that the past losses would have been covered."
                    .formatted(Display.of(loading))));
  }
}
