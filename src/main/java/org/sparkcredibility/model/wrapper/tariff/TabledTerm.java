package org.sparkcredibility.model.wrapper.tariff;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.wrapper.tariff.term.Apart;

/**
 * One column's rows of {@code relativities/}, from which its relativity at any level or knot can be
 * read.
 */
public final class TabledTerm {
  private final String kind;
  private final Map<String, TableRow> byLevel = new LinkedHashMap<>();
  private final NavigableMap<Double, Double> knots = new TreeMap<>();

  /** Takes the rows in their order, in which values apart come last. */
  public TabledTerm(List<TableRow> rows) {
    this.kind = rows.isEmpty() ? "" : String.valueOf(rows.get(0).get("kind"));
    for (TableRow row : rows) {
      String level = Objects.toString(row.get("level"), "");
      byLevel.put(level, row);
      if (hasKnots() && !isApart(level) && row.get("relativity") != null) {
        knots.put(Double.valueOf(level), row.required("relativity"));
      }
    }
  }

  public String kind() {
    return kind;
  }

  public boolean hasKnots() {
    return kind.equals("curve") || kind.equals("bands");
  }

  /** The rows by level or knot; a blank is empty. */
  public Map<String, TableRow> byLevel() {
    return Collections.unmodifiableMap(byLevel);
  }

  public boolean isApart(String level) {
    TableRow row = byLevel.get(level);
    return row != null && Apart.KIND.equals(row.get("kind"));
  }

  /** The relativity that the level has in the table; null if it has no row. */
  public @Nullable Double listed(String level) {
    TableRow row = byLevel.get(level);
    return row == null ? null : row.number("relativity");
  }

  /** The relativity of a level, or of any number on a curve or in bands; otherwise null. */
  public @Nullable Double at(String level) {
    double value = NumberUtils.toDouble(level, Double.NaN);
    if (byLevel.containsKey(level) || knots.isEmpty() || Double.isNaN(value)) {
      return listed(level);
    }
    Map.Entry<Double, Double> below =
        Objects.requireNonNullElse(knots.floorEntry(value), knots.firstEntry());
    Map.Entry<Double, Double> above =
        Objects.requireNonNullElse(knots.ceilingEntry(value), knots.lastEntry());
    double share =
        kind.equals("bands") || below.equals(above)
            ? 0
            : (value - below.getKey()) / (above.getKey() - below.getKey());
    return Math.pow(below.getValue(), 1 - share) * Math.pow(above.getValue(), share);
  }
}
