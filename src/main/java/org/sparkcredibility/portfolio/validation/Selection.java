package org.sparkcredibility.portfolio.validation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.input.rows.TableScan;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.text.ColumnNames;

/** The columns that a fit reads, checked against the schemas before any Spark job starts. */
public record Selection(
    Layout layout, PeriodRules periodRules, TableScan input, @Nullable TableScan claims) {
  private static final double MOST_BYTES_PER_TASK = 1 << 30;

  /** Lays out both tables. {@code detail} says which of the claims are wanted singly. */
  static Selection of(
      Mapping input,
      @Nullable Mapping claims,
      PeriodRules rules,
      Needs.Detail detail,
      Map<String, String> counts) {
    TableLayout exposure = TableLayout.of(input, Set.of(), counts);
    TableLayout single = null;
    List<Integer> shared = new ArrayList<>();
    if (claims != null) {
      requirePaired(claims, exposure);
      if (claims.has(Role.PERIOD) && !input.has(Role.PERIOD)) {
        throw new InvalidJobException(
            "claims.columns.period is set, but input.columns.period is not: set both or neither.");
      }
      Mapping keyed = withOuterKeys(claims, exposure, shared);
      List<KeyColumn> theirs = TableLayout.of(keyed, Set.of(), Map.of()).keys().packed();
      List<KeyColumn> ours = exposure.keys().packed();
      // Where the two tables differ in type, keys are compared as text.
      Set<Integer> differing =
          IntStream.range(0, shared.size())
              .filter(k -> theirs.get(k).whole() != ours.get(shared.get(k)).whole())
              .boxed()
              .collect(Collectors.toSet());
      single = TableLayout.of(keyed, differing, Map.of());
      exposure =
          TableLayout.of(
              input, differing.stream().map(shared::get).collect(Collectors.toSet()), counts);
    }
    TableScan scan = new TableScan(input.rows(), exposure.columns(), rules.zone());
    return new Selection(
        new Layout(
            exposure,
            single,
            List.copyOf(shared),
            rules.length(),
            detail == Needs.Detail.ALL_BY_OBSERVATION
                || (detail == Needs.Detail.NONE && !input.hasLoss())),
        rules.withZone(scan.periodZone()),
        scan,
        claims == null || single == null
            ? null
            : new TableScan(claims.rows(), single.columns(), rules.zone()));
  }

  /**
   * Adds the segments and levels that the claims have too, and notes the place of each of their
   * keys among the input's.
   */
  private static Mapping withOuterKeys(Mapping claims, TableLayout input, List<Integer> places) {
    List<String> available =
        Stream.of(claims.rows().schema().fieldNames()).map(ColumnNames::fold).toList();
    List<JobColumn> columns =
        new ArrayList<>(claims.with(Role.SEGMENT, List.of()).with(Role.LEVEL, List.of()).columns());
    for (int place = 0; place < input.keyCells().size(); place++) {
      ScanColumn key = input.keyCells().get(place);
      if (key.role() == Role.CONTRACT) {
        places.add(place);
      } else if (available.contains(ColumnNames.fold(key.name()))) {
        places.add(place);
        columns.add(new JobColumn(Table.CLAIMS, key.role(), key.name()));
      }
    }
    return claims.withColumns(columns);
  }

  /** A renewal book, with its segments and levels in the order of the experience's. */
  public static TableLayout book(Mapping book, TableLayout input) {
    if (input.hasContracts()) {
      requirePaired(book, input);
    }
    return TableLayout.of(
        book.with(Role.SEGMENT, KeyColumn.names(input.keys().segments()))
            .with(Role.LEVEL, KeyColumn.names(input.keys().levels())),
        Set.of(),
        Map.of());
  }

  private static void requirePaired(Mapping other, TableLayout input) {
    List<String> contract = input.all(Role.CONTRACT).stream().map(ScanColumn::name).toList();
    if (other.names(Role.CONTRACT).size() != contract.size()) {
      throw new InvalidJobException(
          "%s is %s, but input.columns.contract is %s: they must pair up."
              .formatted(other.table().key(Role.CONTRACT), other.names(Role.CONTRACT), contract));
    }
  }

  /** The size of both tables as Spark estimates it, which for files is exact; 0 if it cannot. */
  public long estimatedBytes(int scanTasks) {
    double bytes =
        input.table().estimatedBytes() + (claims == null ? 0 : claims.table().estimatedBytes());
    // Spark takes a join to be as large as the product of its sides, which no task would read.
    return bytes <= scanTasks * MOST_BYTES_PER_TASK ? (long) bytes : 0;
  }
}
