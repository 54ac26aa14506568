package org.sparkcredibility.model.wrapper.parts;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Solution;

/**
 * Where parts multiply, so do their tariffs: one base rate and one relativity for each level, as a
 * rate manual has them.
 */
final class CombinedRelativities {
  static final String TABLE = "combined-relativities";
  static final List<Field> FIELDS =
      List.of(
          Field.text("factor"),
          Field.text("level"),
          Field.text("kind"),
          Field.number("relativity"),
          Field.text("second_level"));

  private static final Set<String> BY_LEVEL = Set.of("ordinary", "credible");

  private CombinedRelativities() {}

  static List<TableRow> of(Plan plan, List<Solution> parts) {
    List<TableRow> rows = new ArrayList<>();
    for (int[] factors : plan.products) {
      List<Solution> own = IntStream.of(factors).mapToObj(parts::get).toList();
      if (factors.length > 1
          && own.stream().anyMatch(part -> !part.table("relativities").isEmpty())) {
        product(own.stream().map(CombinedRelativities::byFactor).toList(), own)
            .forEach(row -> rows.add(row.with(Parts.PART, plan.name(factors))));
        for (int part : factors) {
          interactions(parts.get(part), plan.name(new int[] {part}))
              .forEach(row -> rows.add(row.with(Parts.PART, plan.name(factors))));
        }
      }
    }
    return rows;
  }

  /** Parts may have different knots in an interaction, so each one's stays a factor of its own. */
  private static Stream<TableRow> interactions(Solution part, String name) {
    return part.table("relativities").stream()
        .filter(row -> "interaction".equals(row.get("kind")))
        .map(row -> row.with("factor", row.get("factor") + " (" + name + ")"));
  }

  /** A part's rows by factor. Kinds of term that do not multiply level by level are kept apart. */
  private static Map<List<String>, Map<String, TableRow>> byFactor(Solution part) {
    Map<List<String>, Map<String, TableRow>> factors = new LinkedHashMap<>();
    for (TableRow row : part.table("relativities")) {
      String kind = String.valueOf(row.get("kind"));
      if (kind.equals("interaction")) {
        continue;
      }
      factors
          .computeIfAbsent(
              List.of(
                  String.valueOf(row.get("factor")), BY_LEVEL.contains(kind) ? "category" : kind),
              unused -> new LinkedHashMap<>())
          .put(Objects.toString(row.get("level"), ""), row);
    }
    return factors;
  }

  private static List<TableRow> product(
      List<Map<List<String>, Map<String, TableRow>>> tariffs, List<Solution> parts) {
    double base = 1;
    for (Solution part : parts) {
      Double rate = part.parameters().number("base_rate");
      base *=
          rate != null
              ? rate
              : Objects.requireNonNullElse(part.parameters().number("collective_mean"), Double.NaN);
    }
    List<TableRow> rows =
        new ArrayList<>(
            List.of(
                TableRow.EMPTY
                    .with("kind", "base-rate")
                    .with("relativity", Double.isNaN(base) ? null : base)));
    for (List<String> factor :
        tariffs.stream().flatMap(tariff -> tariff.keySet().stream()).distinct().toList()) {
      List<Map<String, TableRow>> having =
          tariffs.stream().map(tariff -> tariff.get(factor)).filter(Objects::nonNull).toList();
      Stream<String> levels =
          having.stream()
              .sorted(Comparator.comparing(own -> -own.size()))
              .flatMap(own -> own.keySet().stream())
              .distinct();
      String kind = factor.get(1);
      (kind.equals("curve")
              ? levels.sorted(Comparator.comparingDouble(Double::parseDouble))
              : levels)
          .forEach(
              level -> {
                double relativity =
                    having.stream()
                        .mapToDouble(own -> at(own, level, kind))
                        .reduce(1, (one, other) -> one * other);
                rows.add(
                    TableRow.EMPTY
                        .with("factor", factor.get(0))
                        .with("level", level.isEmpty() ? null : level)
                        .with("kind", kind)
                        .with("relativity", Double.isNaN(relativity) ? null : relativity));
              });
    }
    return rows;
  }

  /**
   * A part's relativity at a level or knot; NaN for a level of an ordinary factor that it never
   * saw.
   */
  private static double at(Map<String, TableRow> levels, String level, String kind) {
    TableRow row = levels.get(level);
    if (row != null) {
      return Objects.requireNonNullElse(row.number("relativity"), Double.NaN);
    }
    if (!kind.equals("curve")) {
      return "ordinary".equals(levels.values().iterator().next().get("kind")) ? Double.NaN : 1;
    }
    // A curve's logarithm is linear between its knots, and constant beyond them.
    NavigableMap<Double, Double> logs = new TreeMap<>();
    levels.forEach(
        (knot, own) -> logs.put(Double.parseDouble(knot), Math.log(own.required("relativity"))));
    double x = Double.parseDouble(level);
    Map.Entry<Double, Double> below =
        Objects.requireNonNullElse(logs.floorEntry(x), logs.firstEntry());
    Map.Entry<Double, Double> above =
        Objects.requireNonNullElse(logs.ceilingEntry(x), logs.lastEntry());
    double share =
        below.getKey().equals(above.getKey())
            ? 0
            : (x - below.getKey()) / (above.getKey() - below.getKey());
    return Math.exp(below.getValue() + share * (above.getValue() - below.getValue()));
  }
}
