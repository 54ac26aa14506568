package org.sparkcredibility.model.method.hierarchical;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Units;

/** Shows each level's variance and the premiums of the parents. */
record HierarchicalPresentation(List<String> levels) implements Presentation {
  static final List<Field> FIGURES = Field.numbers("parent_premium");

  @Override
  public List<PriceColumn> priceColumns() {
    return PriceColumn.of(FIGURES);
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    return List.of(
        new Exhibit.Remark(
            Exhibit.Place.VARIANCES,
            "The within variance is a contract's noise from period to period, per unit of volume. The"
                + " between variance is how much the true rates of one parent's contracts differ. The table"
                + " level-premiums/ has the premiums of the parents."));
  }

  @Override
  public List<Field> parameterFields() {
    return Stream.concat(
            levels.stream()
                .map(level -> Field.number(LevelResults.varianceColumn(level), Units.SQUARED)),
            Stream.of(Field.number("k", Units.WEIGHT)))
        .toList();
  }

  @Override
  public Map<String, List<Field>> tables() {
    return Map.of(
        LevelResults.TABLE,
        Stream.concat(levels.stream().map(Field::key), LevelResults.FIELDS.stream()).toList());
  }
}
