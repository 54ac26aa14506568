package org.sparkcredibility.portfolio.validation;

import java.util.List;
import java.util.stream.Stream;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;

/**
 * Which column of a table means what, in the caller's words.
 *
 * @param blankIsZero whether a blank loss beside a volume is 0
 * @param unitVolumes whether the volume column is the reader's own, with 1 for every observation
 */
public record Mapping(
    Table table,
    InputTable rows,
    List<JobColumn> columns,
    boolean blankIsZero,
    boolean skipInvalid,
    boolean unitVolumes) {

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
    return new Mapping(table, rows, changed, blankIsZero, skipInvalid, unitVolumes);
  }
}
