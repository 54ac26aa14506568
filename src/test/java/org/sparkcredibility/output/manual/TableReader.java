package org.sparkcredibility.output.manual;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.run.fit.InMemoryFit;

/**
 * Prices a row from the rows of manual/ alone, as docs/manual.md tells an implementer to. NaN is no
 * price.
 */
public record TableReader(List<TableRow> table, Map<String, String> risk) {
  public static double premium(InMemoryFit fit, Segment segment, Map<String, String> risk) {
    return RateManual.of(fit.pricing(), fit.rows().layout().input()).pages().stream()
        .filter(page -> page.segment().equals(segment))
        .mapToDouble(
            page ->
                new TableReader(ManualTable.rows(page.manual(), page.status()).toList(), risk)
                    .premium())
        .findAny()
        .orElse(Double.NaN);
  }

  private static Collection<List<TableRow>> by(List<TableRow> rows, String... columns) {
    return rows.stream()
        .collect(
            Collectors.groupingBy(
                row -> Stream.of(columns).map(row::get).toList(),
                LinkedHashMap::new,
                Collectors.toList()))
        .values();
  }

  private static Optional<TableRow> ofKind(List<TableRow> rows, String kind) {
    return rows.stream().filter(row -> kind.equals(row.get("kind"))).findAny();
  }

  private double premium() {
    double sum = table.isEmpty() ? Double.NaN : 0;
    for (List<TableRow> product : by(table, "product")) {
      double premium = product.get(0).required("relativity");
      for (List<TableRow> part : by(product.subList(1, product.size()), "part")) {
        premium *= part(part);
      }
      sum += premium;
    }
    return sum;
  }

  private double part(List<TableRow> rows) {
    double fallback =
        ofKind(rows, "fallback").map(row -> row.required("relativity")).orElse(Double.NaN);
    double product = 1;
    for (List<TableRow> group : by(rows, "condition")) {
      boolean isCondition = group.get(0).get("condition") != null;
      double own = 1;
      for (List<TableRow> lookUp :
          by(
              group.stream().filter(row -> row.get("factor") != null).toList(),
              "factor",
              "second_factor")) {
        own *= lookUp(lookUp, isCondition ? "weight" : "relativity");
        if (Double.isNaN(own)) {
          return ofKind(lookUp, "unseen").isPresent() ? fallback : own;
        }
      }
      if (isCondition && !isWithin(own, group.get(0))) {
        return fallback;
      }
      product *= isCondition ? 1 : own;
    }
    return isWithin(product, ofKind(rows, "ceiling").orElse(TableRow.EMPTY)) ? product : Double.NaN;
  }

  private static boolean isWithin(double value, TableRow row) {
    return (row.get("from") == null || value >= row.required("from"))
        && (row.get("to") == null || value <= row.required("to"));
  }

  private double lookUp(List<TableRow> rows, String figure) {
    TableRow first = rows.get(0);
    String cell = risk.get((String) first.get("factor"));
    if (first.get("kind").equals("manual-rate")) {
      return Double.parseDouble(cell);
    }
    if (first.get("kind").equals("numeric")) {
      double x = Double.parseDouble(cell);
      return isWithin(x, first)
          ? Math.exp(
              first.required("slope") * (x - Double.parseDouble((String) first.get("level"))))
          : Double.NaN;
    }
    Map<String, Double> down = weights(rows, "");
    Map<String, Double> across =
        first.get("second_factor") == null ? null : weights(rows, "second_");
    double value = 1;
    double found = 0;
    for (TableRow row : rows) {
      double weight =
          row.get("kind").equals("unseen")
              ? 0
              : down.getOrDefault(row.get("level"), 0.0)
                  * (across == null ? 1 : across.getOrDefault(row.get("second_level"), 0.0));
      value *= weight == 0 ? 1 : Math.pow(row.required(figure), weight);
      found += weight;
    }
    return found > 0
        ? value
        : Objects.requireNonNullElse(rows.get(rows.size() - 1).number(figure), Double.NaN);
  }

  /** The row's weight on each level or knot of one of the look-up's columns. */
  private Map<String, Double> weights(List<TableRow> rows, String prefix) {
    String cell = risk.get((String) rows.get(0).get(prefix + "factor"));
    NavigableMap<Double, String> knots = new TreeMap<>();
    boolean curve = false;
    for (TableRow row : rows) {
      String level = (String) row.get(prefix + "level");
      if ("knot".equals(row.get(prefix + "kind")) || "band".equals(row.get(prefix + "kind"))) {
        knots.put(Double.valueOf(level), level);
        curve = "knot".equals(row.get(prefix + "kind"));
      } else if (cell.equals(level)) {
        return row.get("kind").equals("unseen") ? Map.of() : Map.of(level, 1.0);
      }
    }
    if (knots.isEmpty() || cell.isEmpty()) {
      return Map.of();
    }
    double x = Math.max(Double.parseDouble(cell), knots.firstKey());
    double lower = knots.floorKey(x);
    Double upper = knots.higherKey(x);
    double share = curve && upper != null ? (x - lower) / (upper - lower) : 0;
    return share == 0
        ? Map.of(knots.get(lower), 1.0)
        : Map.of(knots.get(lower), 1 - share, knots.get(upper), share);
  }
}
