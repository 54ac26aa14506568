package org.sparkcredibility;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.portfolio.validation.Mapping;

/**
 * A table with a row for each claim. Immutable. If it has the experience's segment columns, under
 * the same names, they help to find a claim's contract.
 */
public final class SingleClaims {
  private final Mapping mapping;

  private SingleClaims(Mapping mapping) {
    this.mapping = mapping;
  }

  /** Takes the column of the amounts, and the contract columns in the experience's order. */
  public static SingleClaims of(Dataset<Row> rows, String amount, String... contract) {
    return new SingleClaims(
        Mapping.of(Table.CLAIMS, new InputTable.Typed(rows), List.of(contract))
            .with(Role.AMOUNT, amount));
  }

  /** Ties each claim to a period, in which its contract must have volume. */
  public SingleClaims withPeriod(String column) {
    return new SingleClaims(mapping.with(Role.PERIOD, column));
  }

  /** Sets invalid claims aside, each with its reason, rather than failing on them. */
  public SingleClaims withInvalidRowsSkipped() {
    return new SingleClaims(mapping.withInvalidSkipped());
  }

  Mapping mapping() {
    return mapping;
  }
}
