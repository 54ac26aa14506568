package org.sparkcredibility.exhibit;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One row of a small table, by column name. A column that is absent is written as null. */
public record TableRow(Map<String, Object> values) {
  public static final TableRow EMPTY = new TableRow(Map.of());

  /** Adds a number, a text or a flag; null leaves the cell empty. */
  public TableRow with(String column, @Nullable Object value) {
    return value == null ? this : with(new TableRow(Map.of(column, value)));
  }

  public TableRow with(TableRow others) {
    Map<String, Object> more = new LinkedHashMap<>(values);
    more.putAll(others.values);
    return new TableRow(Collections.unmodifiableMap(more));
  }

  public @Nullable Object get(String column) {
    return values.get(column);
  }

  public @Nullable Double number(String column) {
    return values.get(column) instanceof Number number ? number.doubleValue() : null;
  }

  /** A number that the row is known to have. */
  public double required(String column) {
    return Objects.requireNonNull(number(column), column);
  }
}
