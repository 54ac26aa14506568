package org.sparkcredibility.portfolio.validation;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.text.ColumnNames;

/** Which column of a table means what, in the caller's words. */
public record Mapping(
    Table table, InputTable rows, List<JobColumn> columns, Set<Rule> rules, Timing timing) {
  public Mapping(Table table, InputTable rows, List<JobColumn> columns, Set<Rule> rules) {
    this(table, rows, columns, rules, Timing.NONE);
  }

  /** What a job says of the rows beyond their columns. */
  public enum Rule {
    /** A blank loss beside a volume is 0. */
    BLANK_LOSS_IS_ZERO,
    SKIP_INVALID,
    /** The volume column is the reader's own, with 1 for every observation. */
    UNIT_VOLUMES,
    /** Every row has an expense, and so needs a volume to carry it. */
    EXPENSE_IN_EVERY_ROW,
    /** There is no contract column, and rows with equal rating factors stand for a contract. */
    KEYED_BY_FACTORS,
    /** Rows with equal factors stay apart all the same, so that a backtest can deal them out. */
    ROWS_APART
  }

  /** The columns that identify a contract: those that the job names, or else the rating factors. */
  public List<String> contractNames() {
    if (has(Role.CONTRACT)) {
      return names(Role.CONTRACT);
    }
    Set<String> taken = new HashSet<>();
    names(Role.SEGMENT).forEach(name -> taken.add(ColumnNames.fold(name)));
    return columns.stream()
        .filter(column -> column.role().isFactor())
        .map(JobColumn::name)
        .filter(name -> taken.add(ColumnNames.fold(name)))
        .toList();
  }

  /** This mapping with its {@link #contractNames} as the columns of the contract. */
  Mapping keyed() {
    return has(Role.CONTRACT)
        ? this
        : with(Role.CONTRACT, contractNames()).with(Rule.KEYED_BY_FACTORS);
  }

  Mapping with(Rule rule) {
    Set<Rule> all = EnumSet.of(rule);
    all.addAll(rules);
    return new Mapping(table, rows, columns, all, timing);
  }

  public Mapping with(Timing other) {
    return new Mapping(table, rows, columns, rules, other);
  }

  public boolean isTriangle() {
    return has(Role.AGE) || has(Role.VALUED);
  }

  public List<String> names(Role role) {
    return columns.stream().filter(column -> column.role() == role).map(JobColumn::name).toList();
  }

  public boolean has(Role role) {
    return !names(role).isEmpty();
  }

  public boolean hasLoss() {
    return columns.stream().anyMatch(column -> column.role().isLoss());
  }

  public Mapping with(Role role, String column) {
    return with(role, List.of(column));
  }

  /** Replaces the columns of a role, and those of its alternative. */
  public Mapping with(Role role, List<String> names) {
    Stream<JobColumn> others =
        columns.stream()
            .filter(column -> column.role() != role && column.role() != role.alternative());
    return withColumns(
        Stream.concat(others, names.stream().map(name -> new JobColumn(table, role, name)))
            .toList());
  }

  public Mapping withColumns(List<JobColumn> changed) {
    return new Mapping(table, rows, changed, rules, timing);
  }
}
