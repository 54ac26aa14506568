package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sparkcredibility.job.Setting;

/**
 * Factors that a job states: in a column of the input, or by period with 1 for the rest.
 *
 * @param columns the one column, if there is one
 * @param byPeriod by the periods' labels as the job writes them
 */
public record StatedFactors(List<String> columns, Map<String, Double> byPeriod)
    implements Serializable {
  static final StatedFactors NONE = new StatedFactors(List.of(), Map.of());

  /** Takes a column's name, or a map from periods to factors. */
  static StatedFactors of(Object given) {
    if (given instanceof Map) {
      Map<String, Double> factors = numbers(given, "factors by period");
      factors.forEach(
          (period, factor) -> {
            if (factor <= 0) {
              throw new IllegalArgumentException("above 0 in every period, unlike " + period);
            }
          });
      return new StatedFactors(List.of(), factors);
    }
    if (!(given instanceof String column) || column.isBlank()) {
      throw new IllegalArgumentException("a column, or factors by period such as { 2024 = 1.1 }");
    }
    return new StatedFactors(List.of(column), Map.of());
  }

  /** The numbers of a block by their labels; {@code form} words the refusal of anything else. */
  static Map<String, Double> numbers(Object given, String form) {
    if (!(given instanceof Map<?, ?> block)) {
      throw new IllegalArgumentException(form);
    }
    Map<String, Double> numbers = new TreeMap<>();
    collect("", block, numbers);
    return numbers;
  }

  /** A job file splits a label such as 2025.1 at its point. */
  private static void collect(String prefix, Map<?, ?> block, Map<String, Double> factors) {
    block.forEach(
        (period, value) -> {
          if (value instanceof Map<?, ?> inner) {
            collect(prefix + period + ".", inner, factors);
          } else if (value != null) {
            factors.put(prefix + period, Setting.toNumber(value));
          }
        });
  }
}
