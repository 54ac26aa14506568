package org.sparkcredibility.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.types.Metadata;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.platform.Secrets;
import org.sparkcredibility.text.ColumnNames;
import org.sparkcredibility.text.Notation;

/**
 * What a job says about one of its sources.
 *
 * @param name the block of the job, input or claims
 * @param path a file, folder or glob, absolute or as a URI
 */
public record SourceSpec(
    String name,
    @Nullable String path,
    @Nullable String table,
    String format,
    Map<String, String> options,
    @Nullable String where,
    @Nullable Wide wide,
    @Nullable String sheet,
    @Nullable String encoding,
    @Nullable String delimiter,
    Notation notation,
    List<JobColumn> columns) {

  /** The path, table or format without secrets, for messages. */
  String description() {
    return Secrets.mask(path != null ? path : table != null ? table : format);
  }

  /** A reader option, whose name Spark takes in any case. */
  public String option(String key, String otherwise) {
    return options.keySet().stream()
        .filter(key::equalsIgnoreCase)
        .findFirst()
        .map(options::get)
        .orElse(otherwise);
  }

  /**
   * A setting of the job, or else Spark's option of the same meaning; empty if neither is given.
   */
  public String setting(@Nullable String stated, String option, String alias) {
    return stated == null || stated.equals("auto") ? option(option, option(alias, "")) : stated;
  }

  /** Whether the rows are taken as they stand, with no filter and no wide layout. */
  public boolean isPlain() {
    return (where == null || where.isBlank()) && wide == null;
  }

  /** The source's name for each of the job's columns, by the job's name for it. */
  public Map<String, String> resolve(List<String> names) {
    Map<String, String> resolved = new LinkedHashMap<>();
    for (JobColumn column : columns) {
      if (!column.optional() || ColumnNames.find(column.name(), names, column.jobKey()) != null) {
        resolved.put(column.name(), ColumnNames.resolve(column.name(), names, column.jobKey()));
      }
    }
    return resolved;
  }

  /** The notation as a column's metadata, but none for a key, which goes into the result. */
  public Metadata metadata(String column, Notation notation) {
    return wants(column, Role.Holds.NUMBER, Role.Holds.PERIOD)
        ? Columns.metadata(notation)
        : Metadata.empty();
  }

  /** Whether the column's text identifies something, and so must stay as it is. */
  public boolean isLabel(String column) {
    return wants(column, Role.Holds.KEY, Role.Holds.LABEL);
  }

  public boolean isNumber(String column) {
    return wants(column, Role.Holds.NUMBER) || isWide(column);
  }

  /** Whether the column is one period of a wide table. */
  public boolean isWide(String column) {
    return wide != null && wide.matches(column) && !wants(column);
  }

  /** Whether the job names this column in one of the roles, or with none given, in any. */
  public boolean wants(String column, Role.Holds... roles) {
    String folded = ColumnNames.fold(column);
    return columns.stream()
        .filter(wanted -> roles.length == 0 || List.of(roles).contains(wanted.role().holds))
        .anyMatch(wanted -> ColumnNames.fold(wanted.name()).equals(folded));
  }
}
