package org.sparkcredibility.run.init;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.run.init.SampledColumn.Kind;

/**
 * Columns whose names differ only in a number, such as loss_2023 and loss_2024: one for each period
 * or age.
 */
record WideColumns(String pattern, List<SampledColumn> columns) {
  private static final int FEWEST = 3;

  static List<WideColumns> among(List<SampledColumn> all) {
    Map<String, List<SampledColumn>> families =
        all.stream()
            .filter(
                column ->
                    column.kind() != Kind.TEXT && column.name().matches("[^\\d*]*\\d+[^\\d*]*"))
            .collect(
                Collectors.groupingBy(
                    column -> column.name().replaceFirst("\\d+", "*"),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return families.entrySet().stream()
        .filter(family -> family.getValue().size() >= FEWEST)
        .map(family -> new WideColumns(family.getKey(), family.getValue()))
        .filter(family -> family.key() != null)
        .toList();
  }

  /** The key under input.wide that the names suggest, if any. */
  @Nullable String key() {
    SampledColumn first = columns.get(0);
    if (first.is(Meaning.RATIO) || first.is(Meaning.AVERAGE_CLAIM)) {
      return "ratios";
    }
    if (first.is(Meaning.EXPOSURE) || first.is(Meaning.PREMIUM)) {
      return "volumes";
    }
    return pattern.equals("*")
            || Stream.of(Meaning.AMOUNT, Meaning.INCURRED, Meaning.COUNT).anyMatch(first::is)
        ? "losses"
        : null;
  }
}
