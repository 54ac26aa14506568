package org.sparkcredibility;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.portfolio.Mapping;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.Selection;

/**
 * A table of contracts, periods, volumes and losses, and what its columns mean. Immutable. Column
 * names are taken literally, so dots, spaces and backticks need no quoting.
 */
public final class Experience {
  private final Mapping mapping;
  private final List<String> segments;
  private final @Nullable SingleClaims claims;

  private Experience(Mapping mapping, List<String> segments, @Nullable SingleClaims claims) {
    this.mapping = mapping;
    this.segments = segments;
    this.claims = claims;
  }

  /** Starts from a table and the one or more columns that identify a contract. */
  public static Experience of(Dataset<Row> rows, String... contract) {
    return new Experience(Mapping.of(rows, List.of(contract)), List.of(), null);
  }

  /**
   * Rows that share contract and period become one observation. Without a period, every row is one.
   */
  public Experience withPeriod(String column) {
    return with(mapping.withPeriod(column));
  }

  /** The exposure that weights an observation; 1 for every row if not given. */
  public Experience withVolume(String column) {
    return with(mapping.withVolume(column));
  }

  /** The loss of a row. Replaces {@link #withRatio}. */
  public Experience withLoss(String column) {
    return with(mapping.withValue(column, false));
  }

  /** The loss of a row per unit of its volume. Replaces {@link #withLoss}. */
  public Experience withRatio(String column) {
    return with(mapping.withValue(column, true));
  }

  /**
   * The sum of the squares of a row's claims. With it, trimmed claims need only those claims singly
   * that exceed {@link Credibility#withMinimumTrimmingPoint}.
   */
  public Experience withSquaredClaims(String column) {
    return with(mapping.withSquares(column));
  }

  /** Fits a tariff of its own to each combination of these columns' values. */
  public Experience withSegments(String... columns) {
    return new Experience(mapping, List.of(columns), claims);
  }

  /** The single claims, for the methods that need them or in place of a loss column. */
  public Experience withClaims(SingleClaims singleClaims) {
    return new Experience(mapping, segments, singleClaims);
  }

  /** Takes a blank loss beside a volume as 0 rather than as invalid. */
  public Experience withBlankLossAsZero() {
    return with(mapping.withBlankAsZero());
  }

  /** Sets invalid rows aside, each with its reason, rather than failing on them. */
  public Experience withInvalidRowsSkipped() {
    return with(mapping.withInvalidSkipped());
  }

  private Experience with(Mapping changed) {
    return new Experience(changed, segments, claims);
  }

  List<String> segments() {
    return segments;
  }

  /** Whether there are claims that a method on ratios would leave unread. */
  boolean hasSpareClaims() {
    return claims != null && mapping.value() != null;
  }

  Portfolio portfolio(boolean onClaims, List<String> levels) {
    if (mapping.squares() != null && mapping.value() == null) {
      throw new InvalidJobException("input.columns.squares needs input.columns.loss beside it.");
    }
    boolean withClaims = claims != null && (onClaims || mapping.value() == null);
    return Portfolio.of(
        Selection.of(
            withClaims ? mapping : mapping.withSquares(null),
            withClaims && claims != null ? claims.mapping() : null,
            segments,
            levels));
  }

  /** The files behind the tables, as far as Spark knows them. */
  List<String> files() {
    return Stream.concat(Stream.of(mapping), Stream.ofNullable(claims).map(SingleClaims::mapping))
        .flatMap(table -> Stream.of(table.rows().inputFiles()))
        .toList();
  }
}
