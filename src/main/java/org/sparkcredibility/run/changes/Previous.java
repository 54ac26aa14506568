package org.sparkcredibility.run.changes;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.portfolio.validation.ExperienceTables;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.run.Inheritance;
import org.sparkcredibility.run.JobTables;
import org.sparkcredibility.run.fit.FittedModel;
import org.sparkcredibility.run.fit.SegmentFit;
import org.sparkcredibility.run.fit.StoredPremiums;
import org.sparkcredibility.text.ColumnNames;

/**
 * The result that premiums are compared with.
 *
 * @param derived the SQL of its derived columns, by block and name
 * @param job as it recorded it, in nested maps
 * @param tables finds its tables by name
 */
public record Previous(
    StoredPremiums premiums,
    Map<String, Map<String, String>> derived,
    Map<String, Object> job,
    Function<String, Optional<Dataset<Row>>> tables) {

  public FittedModel fitted() {
    return premiums.fitted();
  }

  /** Refuses a job whose contracts are identified otherwise. It reads no row. */
  public void requireSameKeys(List<String> segments, List<String> levels, List<String> contract) {
    Keys own = premiums.keys();
    List<String> differences = new ArrayList<>();
    compare("input.segments", own.segments(), segments, differences);
    compare("model.hierarchy.levels", own.levels(), levels, differences);
    compare("input.columns.contract", own.contract(), contract, differences);
    if (!differences.isEmpty()) {
      throw new InvalidJobException(
          "The previous result %s has other keys or segments, so its contracts cannot be matched: %s."
              .formatted(premiums.shown(), String.join("; ", differences)));
    }
  }

  private static void compare(
      String key, List<KeyColumn> then, List<String> now, List<String> differences) {
    Function<List<String>, Set<String>> folded =
        names -> names.stream().map(ColumnNames::fold).collect(Collectors.toSet());
    if (!folded.apply(KeyColumn.names(then)).equals(folded.apply(now))) {
      differences.add("%s was %s, and is %s".formatted(key, KeyColumn.names(then), now));
    }
  }

  /** So many of a table's rows for one of today's segments, those with the most volume first. */
  public List<TableRow> rows(String table, Keys today, Segment segment, int most) {
    Dataset<Row> own = tables.apply(table).orElse(null);
    if (own == null) {
      return List.of();
    }
    for (int k = 0; k < today.segments().size(); k++) {
      own =
          own.where(
              Columns.named(today.segments().get(k).name())
                  .cast(DataTypes.StringType)
                  .equalTo(segment.values().get(k)));
    }
    List<TableRow> rows = new ArrayList<>();
    for (Row row : own.orderBy(Columns.named("volume").desc()).takeAsList(most)) {
      Map<String, Object> cells = new HashMap<>();
      IntStream.range(today.segments().size(), row.size())
          .filter(i -> !row.isNullAt(i))
          .forEach(i -> cells.put(row.schema().fieldNames()[i], row.get(i)));
      rows.add(new TableRow(cells));
    }
    return rows;
  }

  /** The parameters of one of today's segments, whose columns may have stood in another order. */
  public TableRow parameters(Keys today, Segment segment) {
    List<String> names =
        today.segments().stream().map(key -> ColumnNames.fold(key.name())).toList();
    Segment own =
        new Segment(
            fitted().keys().segments().stream()
                .map(key -> segment.values().get(names.indexOf(ColumnNames.fold(key.name()))))
                .toList());
    return fitted().segments().stream()
        .filter(fit -> fit.segment().equals(own))
        .findAny()
        .map(SegmentFit::parameters)
        .orElse(TableRow.EMPTY);
  }

  /** Today's tables, with the columns that this model reads and today's may not. */
  ExperienceTables open(JobTables today, SparkSession spark) {
    String manualRate = Table.INPUT.key(Role.MANUAL_RATE);
    Settings given = today.job();
    given =
        given.with(
            manualRate,
            fitted().model().hasManualRate()
                ? Inheritance.fromFit(given, job).value(manualRate)
                : null);
    // A column that today's job reads means what it means there, however it was derived before.
    Map<String, Map<String, String>> columns = new TreeMap<>();
    today
        .derived()
        .forEach(
            (block, stated) -> {
              Map<String, String> all = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
              all.putAll(derived.getOrDefault(block, Map.of()));
              Mapping read =
                  block.equals("input") ? today.experience().input() : today.experience().claims();
              Stream.ofNullable(read)
                  .flatMap(table -> table.columns().stream())
                  .forEach(column -> all.remove(column.name()));
              all.putAll(stated);
              columns.put(block, all);
            });
    // Development and on-level factors describe today's rows, but a trend is an assumption of the
    // model.
    Adjustments own = fitted().adjustments().stated();
    Adjustments ofToday = today.experience().adjustments();
    Adjustments adjustments = ofToday.withTrendOf(own);
    if (ofToday.withTrendOf(Adjustments.NONE).equals(Adjustments.NONE)) {
      adjustments = own;
    }
    return JobTables.open(
            given.with("adjust", null),
            fitted().model().method().needs(),
            adjustments,
            columns,
            () -> spark)
        .experience();
  }
}
