package org.sparkcredibility.model.wrapper.parts;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.Solution;

/**
 * Shows a model in parts: a row for each part, and each part's own tables and sections under its
 * name.
 */
record PartsPresentation(Parts model) implements Presentation {
  private List<Presentation> inner() {
    return model.fitted.stream().map(part -> part.method().presentation()).toList();
  }

  private List<String> names() {
    return model.plan.parts.stream().map(Part::name).toList();
  }

  @Override
  public Optional<String> title() {
    return Optional.of("the model in the parts " + String.join(", ", names()));
  }

  @Override
  public List<PriceColumn> priceColumns() {
    List<String> names = names();
    List<PriceColumn> columns =
        new ArrayList<>(
            model.fitted.stream().anyMatch(Parts.Fitted::onTariff)
                ? PriceColumn.OF_TARIFF
                : List.of());
    for (String name : names) {
      columns.add(PriceColumn.ofPart(name, PriceColumn.PREMIUM));
      columns.add(PriceColumn.ofPart(name, PriceColumn.CREDIBILITY));
    }
    for (int i = 0; i < names.size(); i++) {
      if (model.fitted.get(i).onTariff()) {
        columns.add(PriceColumn.ofPart(names.get(i), PriceColumn.EXPERIENCE_FACTOR));
      }
    }
    return columns;
  }

  @Override
  public List<PriceColumn> leadingColumns() {
    return names().stream().map(name -> PriceColumn.ofPart(name, PriceColumn.PREMIUM)).toList();
  }

  @Override
  public Map<String, List<Field>> tables() {
    Map<String, Map<String, Field>> tables = new LinkedHashMap<>();
    BiConsumer<String, List<Field>> add =
        (table, fields) ->
            fields.forEach(
                field ->
                    tables
                        .computeIfAbsent(
                            table,
                            unused ->
                                new LinkedHashMap<>(Map.of(Parts.PART, Field.text(Parts.PART))))
                        .putIfAbsent(field.name(), field));
    add.accept(
        Parts.TABLE,
        List.of(
            Field.text("measure"),
            Field.text("method"),
            Field.number("share"),
            Field.count("contracts"),
            Field.count("observations")));
    add.accept(
        Parts.TABLE,
        Field.numbers("volume", "collective_mean", "within_variance", "between_variance"));
    inner().forEach(method -> add.accept(Parts.TABLE, method.parameterFields()));
    if (model.plan.parts.stream().anyMatch(Part::spread)) {
      add.accept(Parts.TABLE, Field.numbers(Spread.PARAMETER));
    }
    add.accept(Parts.TABLE, List.of(Field.text("status")));
    inner().forEach(method -> method.tables().forEach(add));
    add.accept(CombinedRelativities.TABLE, CombinedRelativities.FIELDS);
    Map<String, List<Field>> lists = new LinkedHashMap<>();
    tables.forEach((table, fields) -> lists.put(table, List.copyOf(fields.values())));
    return lists;
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    if (segment.table(Parts.TABLE).isEmpty()) {
      return List.of();
    }
    Plan plan = model.plan;
    List<Solution> parts = model.solutions().split(segment);
    Grid overview =
        Grid.of(
            Stream.of(
                    Parts.PART,
                    "measure",
                    "method",
                    "share",
                    "collective_mean",
                    "k",
                    Spread.PARAMETER,
                    "status")
                .filter(
                    column ->
                        !column.equals(Spread.PARAMETER)
                            || plan.parts.stream().anyMatch(Part::spread))
                .toList(),
            segment.table(Parts.TABLE));
    String sum = Stream.of(plan.products).map(plan::name).collect(Collectors.joining(" + "));
    List<Exhibit> exhibits =
        new ArrayList<>(
            List.of(
                new Exhibit.Overview(overview),
                new Exhibit.Remark(Exhibit.Place.OPENING, "The premium is " + sum + ".")));
    exhibits.add(
        Section.of("The parts", overview)
            .note(
                "The premium is "
                    + sum
                    + ". A product's share of the premium stands beside its last part. The table parts/ has every parameter."));
    List<TableRow> combined = segment.table(CombinedRelativities.TABLE);
    if (!combined.isEmpty()) {
      exhibits.add(
          Section.of(
                  "The combined relativities",
                  Grid.of(
                      List.of(Parts.PART, "factor", "level", "relativity"),
                      combined.subList(0, Math.min(combined.size(), 60))))
              .note(
                  "The table combined-relativities/ has them all. They do not give the premium: their base rate leaves out the balance factor, the collective mean, any index, trend or spread excess, and the parts that are added. To implement the tariff, take manual/, which has all of it."));
    }
    for (int i = 0; i < parts.size(); i++) {
      for (Exhibit exhibit :
          parts.get(i).formula() instanceof PartFormulas.Flat
              ? List.<Exhibit>of()
              : inner().get(i).exhibits(parts.get(i))) {
        if (exhibit instanceof Section own) {
          exhibits.add(
              new Section(
                  own.heading() + ", of " + plan.parts.get(i).name(), own.parts(), own.digest()));
        } else if (exhibit instanceof Exhibit.Overview own && !own.heading().isEmpty()) {
          exhibits.add(
              new Exhibit.Overview(
                  own.heading() + ", of " + plan.parts.get(i).name(), own.grid(), own.remark()));
        }
      }
    }
    return exhibits;
  }
}
