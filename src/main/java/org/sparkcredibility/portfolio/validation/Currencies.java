package org.sparkcredibility.portfolio.validation;

import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.text.NumberParser;

/** The currencies that each column's amounts were written with, by segment. */
public final class Currencies implements Mergeable<Currencies> {
  /** The most currencies that are kept for a column, since two are enough to refuse it. */
  private static final int KEPT = 2;

  private final Map<Segment, Map<String, NavigableSet<String>>> found = new TreeMap<>();

  /** A column with two currencies in one segment. */
  public record Clash(Segment segment, String column, String one, String other) {}

  /** Notes a currency. The column is named with its table, as in "'paid' of the claims". */
  public void add(Segment segment, String column, String currency) {
    NavigableSet<String> seen =
        found
            .computeIfAbsent(segment, unused -> new TreeMap<>())
            .computeIfAbsent(column, unused -> new TreeSet<>());
    if (seen.size() < KEPT
        && seen.stream().noneMatch(other -> NumberParser.isSameCurrency(other, currency))) {
      seen.add(currency);
    }
  }

  @Override
  public void merge(Currencies other) {
    other.found.forEach(
        (segment, columns) ->
            columns.forEach(
                (column, seen) -> seen.forEach(currency -> add(segment, column, currency))));
  }

  public Optional<Clash> clash() {
    for (var segment : found.entrySet()) {
      for (var column : segment.getValue().entrySet()) {
        NavigableSet<String> seen = column.getValue();
        if (seen.size() > 1) {
          return Optional.of(
              new Clash(segment.getKey(), column.getKey(), seen.first(), seen.last()));
        }
      }
    }
    return Optional.empty();
  }
}
