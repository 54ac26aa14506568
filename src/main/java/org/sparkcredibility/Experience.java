package org.sparkcredibility;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.time.PeriodLength;
import org.sparkcredibility.portfolio.validation.ExperienceTables;
import org.sparkcredibility.portfolio.validation.Mapping;

/**
 * A table of contracts, periods, volumes and losses, and what its columns mean. Immutable. Column
 * names are taken literally, so dots, spaces and backticks need no quoting.
 */
public final class Experience {
  private final ExperienceTables tables;

  private Experience(ExperienceTables tables) {
    this.tables = tables;
  }

  /** Starts from a table and the one or more columns that identify a contract. */
  public static Experience of(Dataset<Row> rows, String... contract) {
    return new Experience(
        ExperienceTables.of(
            Mapping.of(Table.INPUT, new InputTable.Typed(rows), List.of(contract))));
  }

  /**
   * Rows that share contract and period become one observation. Without a period, every row is one.
   */
  public Experience withPeriod(String column) {
    return with(tables.input().with(Role.PERIOD, column));
  }

  /**
   * States the periods from first to last, for labels whose order does not show, such as seasons.
   * Neighbours in the list count as one step apart.
   */
  public Experience withPeriodOrder(String... labels) {
    return new Experience(tables.withPeriodRules(tables.periodRules().withOrder(List.of(labels))));
  }

  /**
   * Counts each date as the calendar {@code year}, {@code quarter} or {@code month} that it falls
   * in.
   */
  public Experience withPeriodLength(String length) {
    PeriodLength chosen =
        Setting.read(
            "input.period-length", length, given -> Setting.toChoice(given, PeriodLength.class));
    return new Experience(tables.withPeriodRules(tables.periodRules().withLength(chosen)));
  }

  /** The exposure that weights an observation; 1 for every row if not given. */
  public Experience withVolume(String column) {
    return with(tables.input().with(Role.VOLUME, column));
  }

  /** The loss of a row. Replaces {@link #withRatio}. */
  public Experience withLoss(String column) {
    return with(tables.input().with(Role.LOSS, column));
  }

  /** The loss of a row per unit of its volume. Replaces {@link #withLoss}. */
  public Experience withRatio(String column) {
    return with(tables.input().with(Role.RATIO, column));
  }

  /**
   * The sum of the squares of a row's claims. With it, trimmed claims need only those claims singly
   * that exceed {@link Credibility#withMinimumTrimmingPoint}.
   */
  public Experience withSquaredClaims(String column) {
    return with(tables.input().with(Role.SQUARES, column));
  }

  /** The row's expected ratio under an existing tariff; experience is then rated against it. */
  public Experience withManualRate(String column) {
    return with(tables.input().with(Role.MANUAL_RATE, column));
  }

  /** Fits the model separately to each combination of these columns' values. */
  public Experience withSegments(String... columns) {
    return new Experience(tables.withSegments(List.of(columns)));
  }

  /** The single claims, for the methods that need them or in place of a loss column. */
  public Experience withClaims(SingleClaims singleClaims) {
    return new Experience(tables.withClaims(singleClaims.mapping()));
  }

  /** Takes a blank loss beside a volume as 0 rather than as invalid. */
  public Experience withBlankLossAsZero() {
    return with(tables.input().withBlankAsZero());
  }

  /** Sets invalid rows aside, each with its reason, rather than failing on them. */
  public Experience withInvalidRowsSkipped() {
    return with(tables.input().withInvalidSkipped());
  }

  private Experience with(Mapping changed) {
    return new Experience(tables.withInput(changed));
  }

  ExperienceTables tables() {
    return tables;
  }

  /** The files behind the tables, as far as Spark knows them. */
  List<String> files() {
    return Stream.of(tables.input(), tables.claims())
        .filter(Objects::nonNull)
        .flatMap(mapping -> Stream.of(((InputTable.Typed) mapping.rows()).rows().inputFiles()))
        .toList();
  }
}
