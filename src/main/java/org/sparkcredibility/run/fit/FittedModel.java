package org.sparkcredibility.run.fit;

import java.util.ArrayList;
import java.util.List;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.adjust.FittedAdjustments;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.portfolio.validation.PeriodRules;

/**
 * A fitted model apart from its data: all that is stored, and all that scoring needs.
 *
 * @param weighted whether the fit had a volume column
 */
public record FittedModel(
    ModelSpec model,
    Keys keys,
    PeriodRules periodRules,
    boolean weighted,
    FittedAdjustments adjustments,
    List<SegmentFit> segments) {

  /** The three parameters that every method has a column for. */
  public static final List<String> STRUCTURE =
      List.of("collective_mean", "within_variance", "between_variance");

  /** The columns of {@code parameters/} after the segments. */
  public static List<Field> parameterFields(ModelSpec model) {
    List<Field> fields = new ArrayList<>();
    fields.add(Field.count("contracts"));
    fields.add(Field.count("observations"));
    fields.add(Field.number("volume"));
    STRUCTURE.forEach(name -> fields.add(Field.number(name)));
    STRUCTURE.forEach(name -> fields.addAll(Field.numbers(name + "_lower", name + "_upper")));
    fields.addAll(model.presentation().parameterFields());
    fields.add(Field.number("balance"));
    fields.add(Field.text("status"));
    return fields;
  }

  /** The columns of {@code premiums/} after the keys. */
  public static List<Field> premiumFields(ModelSpec model) {
    List<Field> fields = new ArrayList<>();
    fields.add(Field.count("periods"));
    fields.addAll(Field.numbers("volume", "mean", "credibility", "premium", "standard_error"));
    fields.add(Field.text("status"));
    model.presentation().priceColumns().forEach(column -> fields.add(column.field()));
    return fields;
  }
}
