package org.sparkcredibility.portfolio;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;

/**
 * Which column of a table means what, in the caller's words.
 *
 * @param value the losses or ratios of the experience, or the amounts of the claims
 * @param squares the sums of squared claims
 */
public record Mapping(
    Dataset<Row> rows,
    List<String> contract,
    @Nullable String period,
    @Nullable String volume,
    @Nullable String value,
    @Nullable String squares,
    Rules rules) {

  /** How to take a table's rows. */
  public record Rules(boolean valueIsRatio, boolean blankIsZero, boolean skipInvalid)
      implements Serializable {}

  public static Mapping of(Dataset<Row> rows, List<String> contract) {
    if (contract.isEmpty()) {
      throw new InvalidJobException("A contract needs at least one column to identify it.");
    }
    return new Mapping(rows, contract, null, null, null, null, new Rules(false, false, false));
  }

  public Mapping withPeriod(String column) {
    return new Mapping(rows, contract, column, volume, value, squares, rules);
  }

  public Mapping withVolume(String column) {
    return new Mapping(rows, contract, period, column, value, squares, rules);
  }

  public Mapping withValue(String column, boolean ratio) {
    Rules changed = new Rules(ratio, rules.blankIsZero(), rules.skipInvalid());
    return new Mapping(rows, contract, period, volume, column, squares, changed);
  }

  public Mapping withSquares(@Nullable String column) {
    return new Mapping(rows, contract, period, volume, value, column, rules);
  }

  public Mapping withBlankAsZero() {
    return with(new Rules(rules.valueIsRatio(), true, rules.skipInvalid()));
  }

  public Mapping withInvalidSkipped() {
    return with(new Rules(rules.valueIsRatio(), rules.blankIsZero(), true));
  }

  private Mapping with(Rules changed) {
    return new Mapping(rows, contract, period, volume, value, squares, changed);
  }
}
