package org.sparkcredibility.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.Metadata;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.catalog.Database;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.platform.Locations;
import org.sparkcredibility.platform.Secrets;
import org.sparkcredibility.text.ColumnNames;
import org.sparkcredibility.text.Notation;

/**
 * What a job says about one of its sources.
 *
 * @param block input, claims or renewal. From the API, its {@code table} may be a Dataset.
 */
public record SourceSpec(
    Settings block,
    @Nullable Wide wide,
    Notation notation,
    List<JobColumn> columns,
    Expressions expressions) {
  static final Set<String> FILE_FORMATS =
      Set.of("auto", "csv", "tsv", "xlsx", "parquet", "orc", "json");

  /**
   * Reads a source's block. {@code inherited} has the SQL of the derived columns that it may use.
   */
  public static SourceSpec of(
      Settings block, List<JobColumn> columns, Map<String, String> inherited) {
    Notation notation =
        new Notation(
            block.choice("decimal-mark", Notation.DecimalMark.class),
            block.choice("date-order", Notation.DateOrder.class));
    SourceSpec spec =
        new SourceSpec(
            block,
            Wide.read(block),
            notation,
            columns,
            new Expressions(block, inherited, columns.stream().map(JobColumn::name).toList()));
    if (!isLocated(block) || (block.has("path") && block.has("table"))) {
      throw new InvalidJobException(
          "The job needs exactly one of %1$s.path and %1$s.table.".formatted(spec.name()));
    }
    return spec;
  }

  /** Whether a block says where its rows are. A source such as JDBC says so in its options. */
  public static boolean isLocated(Settings block) {
    return block.has("path")
        || block.has("table")
        || !FILE_FORMATS.contains(block.text("format").toLowerCase(Locale.ROOT));
  }

  public String name() {
    return block.path();
  }

  /** The source's file, folder or glob, absolute or as a URI. */
  public @Nullable String path() {
    return block.has("path") ? Locations.resolve(block.text("path")) : null;
  }

  String format() {
    return block.text("format").toLowerCase(Locale.ROOT);
  }

  public Map<String, String> options() {
    Map<String, String> options = new TreeMap<>();
    block.entries("options").forEach((key, value) -> addOption(key, value, options));
    return options;
  }

  private static void addOption(String key, @Nullable Object value, Map<String, String> options) {
    if (value instanceof Map<?, ?> inner) {
      inner.forEach((name, each) -> addOption(key + "." + name, each, options));
    } else if (value != null) {
      options.put(key, value.toString());
    }
  }

  /** The path, table or format without secrets, for messages; empty for a Dataset. */
  String description() {
    if (block.value("table") instanceof Dataset) {
      return "";
    }
    if (block.has("table")) {
      return Secrets.mask(block.text("table"));
    }
    return Secrets.mask(
        format().equals("jdbc")
            ? database().description()
            : Objects.requireNonNullElse(path(), format()));
  }

  public Database database() {
    return new Database(
        name(),
        option("url", ""),
        option("dbtable", "").strip(),
        option("query", ""),
        option("driver", ""));
  }

  /** A reader option, whose name Spark takes in any case. */
  public String option(String key, String otherwise) {
    return options().entrySet().stream()
        .filter(option -> option.getKey().equalsIgnoreCase(key))
        .findFirst()
        .map(Map.Entry::getValue)
        .orElse(otherwise);
  }

  /**
   * A setting of the job, or else Spark's option of the same meaning; empty if neither is given.
   */
  public String setting(String key, String option, String alias) {
    String stated = block.optionalText(key);
    return stated == null || stated.equals("auto") ? option(option, option(alias, "")) : stated;
  }

  /** Whether the rows are taken as they stand, with no filter, derived column or wide layout. */
  public boolean isPlain() {
    return expressions.isEmpty() && wide == null;
  }

  List<String> available(List<String> source) {
    Map<String, RowExpression> derived = expressions.on(source);
    return Stream.concat(
            source.stream().filter(name -> Expressions.find(name, derived) == null),
            derived.keySet().stream())
        .toList();
  }

  /** The source's columns that the job needs, directly or in an expression. */
  public List<String> required(List<String> source) {
    return expressions.sourceColumns(resolve(source).values(), source);
  }

  /** The folded names by which the source's header can be told. */
  public Set<String> headings() {
    return Stream.concat(columns.stream().map(JobColumn::name), expressions.names())
        .map(ColumnNames::fold)
        .filter(
            name ->
                expressions.derivedNames().stream().map(ColumnNames::fold).noneMatch(name::equals))
        .collect(Collectors.toSet());
  }

  /** Whether the job or one of its expressions names the column. */
  public boolean reads(String column) {
    return wants(column) || isAmong(column, expressions.names());
  }

  /** Whether the column is one of the job's numbers, or goes into one that is derived. */
  public boolean isAmount(String column) {
    return isNumber(column)
        || isAmong(
            column,
            columns.stream()
                .filter(wanted -> wanted.role().holds == Role.Holds.NUMBER)
                .flatMap(wanted -> expressions.inputsOf(wanted.name()).stream()));
  }

  private static boolean isAmong(String column, Stream<String> names) {
    return names.map(ColumnNames::fold).anyMatch(ColumnNames.fold(column)::equals);
  }

  /** The source's or derived name for each of the job's columns, by the job's name for it. */
  public Map<String, String> resolve(List<String> source) {
    List<String> names = available(source);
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
