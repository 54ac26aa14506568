package org.sparkcredibility.model.method.powermean;

import java.util.ArrayList;
import java.util.List;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Units;

/** Shows the parameters in the units of {@code ratio^alpha}. */
record PowerMeanPresentation(boolean ammeterForm) implements Presentation {
  private static final String POWER_UNIT = "ratio^alpha";

  @Override
  public List<Field> structureFields() {
    return List.of(
        Field.number("collective_mean", Units.RATIO),
        Field.number("within_variance", "(" + POWER_UNIT + ")² × " + Units.WEIGHT),
        Field.number("between_variance", "(" + POWER_UNIT + ")²"));
  }

  @Override
  public List<Field> parameterFields() {
    List<Field> fields =
        new ArrayList<>(
            List.of(
                Field.number("alpha", Units.NUMBER),
                Field.number("unit", Units.RATIO),
                Field.number("power_collective_mean", POWER_UNIT),
                Field.number("scale", Units.FACTOR)));
    if (ammeterForm) {
      fields.add(Field.number("covariance", Units.RATIO + " × " + POWER_UNIT));
    }
    fields.addAll(SameScatter.FIELDS);
    return fields;
  }
}
