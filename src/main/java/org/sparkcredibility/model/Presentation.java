package org.sparkcredibility.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.collections4.ListUtils;
import org.sparkcredibility.exhibit.Exhibit;

/** How a method's results are named, tabled and shown. Each default is that of a plain method. */
public interface Presentation {
  /** What a message calls the method, if that is not its name in the job. */
  default Optional<String> title() {
    return Optional.empty();
  }

  /** What the method's ratios and volumes are measured in. */
  default Units units() {
    return Units.OBSERVED;
  }

  /** The three parameters that every method has a column for, each with _lower and _upper. */
  default List<Field> structureFields() {
    return List.of(
        Field.number("collective_mean", Units.RATIO),
        Field.number("within_variance", Units.WITHIN),
        Field.number("between_variance", Units.SQUARED));
  }

  /** The method's own columns of {@code parameters/}. */
  default List<Field> parameterFields() {
    return List.of();
  }

  /** The method's own columns of {@code premiums/}. */
  default List<PriceColumn> priceColumns() {
    return List.of();
  }

  /** The few {@link #priceColumns} that a summary has room for. */
  default List<PriceColumn> leadingColumns() {
    return priceColumns().stream().limit(2).toList();
  }

  /** The method's own tables, by folder name. The segment columns are put in front. */
  default Map<String, List<Field>> tables() {
    return Map.of();
  }

  /**
   * What the report and the summary show of a segment, beyond what they show for every method. It
   * is drawn from the parameters and tables alone, since the formula may be a wrapper's. A stored
   * model has no tables.
   */
  default List<Exhibit> exhibits(Solution segment) {
    return List.of();
  }

  /**
   * The presentation of a method with these columns of {@code parameters/} and {@code premiums/}.
   */
  static Plain of(List<Field> parameters, List<Field> figures) {
    return new Plain(parameters, PriceColumn.of(figures), Map.of(), segment -> List.of());
  }

  /** The presentation of a method that has no wording of its own to keep apart. */
  record Plain(
      List<Field> parameterFields,
      List<PriceColumn> priceColumns,
      Map<String, List<Field>> tables,
      Function<Solution, List<Exhibit>> shown)
      implements Presentation {
    public Plain showing(Map<String, List<Field>> own, Function<Solution, List<Exhibit>> exhibits) {
      return new Plain(parameterFields, priceColumns, own, exhibits);
    }

    @Override
    public List<Exhibit> exhibits(Solution segment) {
      return shown.apply(segment);
    }
  }

  /** A wrapper's columns, tables and exhibits together with those of the method inside it. */
  record Nested(Presentation outer, Presentation inner) implements Presentation {
    @Override
    public Units units() {
      return outer.units().equals(Units.OBSERVED) ? inner.units() : outer.units();
    }

    @Override
    public List<Field> structureFields() {
      return inner.structureFields();
    }

    @Override
    public List<Field> parameterFields() {
      return ListUtils.union(inner.parameterFields(), outer.parameterFields());
    }

    @Override
    public List<PriceColumn> priceColumns() {
      return ListUtils.union(outer.priceColumns(), inner.priceColumns());
    }

    @Override
    public Map<String, List<Field>> tables() {
      Map<String, List<Field>> all = new LinkedHashMap<>(inner.tables());
      all.putAll(outer.tables());
      return all;
    }

    @Override
    public List<Exhibit> exhibits(Solution segment) {
      // A tariff stands even where the experience is too thin for the method inside it.
      boolean innerFitted = segment.parameters().get("collective_mean") != null;
      return ListUtils.union(
          outer.exhibits(segment), innerFitted ? inner.exhibits(segment) : List.of());
    }
  }
}
