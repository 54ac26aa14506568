package org.sparkcredibility.model.wrapper.parts;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.text.Notes;

/** Joins the parts' solutions into one for their segment, and splits that again. */
record PartSolutions(Plan plan, List<Parts.Fitted> fitted) {
  PartsFormula<?> formula(List<Solution> parts) {
    return new PartsFormula<>(
        plan,
        PartFormulas.of(
            parts.stream().map(Solution::formula).toList(),
            i -> parts.get(i).parameters().number(Parts.MEAN)),
        fitted.stream().map(Parts.Fitted::onTariff).toList(),
        parts.stream().map(Spread::of).toList());
  }

  /** One segment's solution, from which {@link #split} gets the parts' back. */
  Solution joined(List<Solution> parts) {
    Map<String, List<TableRow>> tables = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();
    double[] collective = new double[parts.size()];
    for (int i = 0; i < parts.size(); i++) {
      Solution part = parts.get(i);
      String name = plan.parts.get(i).name();
      tables
          .computeIfAbsent(Parts.TABLE, unused -> new ArrayList<>())
          .add(
              part.parameters()
                  .with(Parts.PART, name)
                  .with("method", fitted.get(i).name())
                  .with("measure", plan.parts.get(i).describe()));
      part.tables()
          .forEach(
              (table, rows) ->
                  rows.forEach(
                      row ->
                          tables
                              .computeIfAbsent(table, unused -> new ArrayList<>())
                              .add(row.with(Parts.PART, name))));
      part.warnings().forEach(warning -> warnings.add(Notes.about("Part " + name, warning)));
      Double own =
          part.formula() instanceof PartFormulas.Flat flat
              ? flat.mean()
              : fitted.get(i).method().collectivePremium(part.parameters());
      collective[i] = own == null ? Double.NaN : own * Spread.of(part);
    }
    tables.put(CombinedRelativities.TABLE, CombinedRelativities.of(plan, parts));
    double mean = plan.sum(collective);
    double[] levels =
        IntStream.range(0, parts.size())
            .mapToDouble(i -> fitted.get(i).method().levelAskedFor(parts.get(i).parameters()))
            .toArray();
    TableRow parameters =
        TableRow.EMPTY
            .with("collective_mean", Double.isNaN(mean) ? null : mean)
            .with("level", plan.sum(levels) / plan.products.length);
    Solution whole = new Solution(formula(parts), parameters, tables, warnings);
    // The mean of a segment with one contract is that contract's own.
    boolean ownMean =
        parts.stream().anyMatch(part -> part.status().equals(Price.TOO_THIN))
            && parts.stream()
                .allMatch(
                    part ->
                        part.parameters().get("contracts") instanceof Number count
                            && count.longValue() < 2);
    return parts.stream()
        .map(Solution::status)
        .filter(status -> !status.equals(Price.TOO_THIN) && !status.equals(Price.OK))
        .findFirst()
        .map(whole::withStatus)
        .orElse(whole.withStatus(ownMean ? Price.TOO_THIN : Price.OK));
  }

  List<Solution> split(Solution whole) {
    List<PremiumFormula> formulas = ((PartsFormula<?>) whole.formula()).formulas().list();
    return IntStream.range(0, formulas.size())
        .mapToObj(
            i -> {
              Map<String, List<TableRow>> own = new LinkedHashMap<>();
              whole
                  .tables()
                  .forEach(
                      (table, rows) ->
                          own.put(
                              table,
                              rows.stream()
                                  .filter(
                                      row -> plan.parts.get(i).name().equals(row.get(Parts.PART)))
                                  .toList()));
              own.remove(CombinedRelativities.TABLE);
              return new Solution(
                  formulas.get(i),
                  Objects.requireNonNull(own.remove(Parts.TABLE)).get(0),
                  own,
                  List.<String>of());
            })
        .toList();
  }
}
