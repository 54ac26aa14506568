package org.sparkcredibility.input.rows;

import java.util.List;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/**
 * The reading of some columns of a table.
 *
 * @param zone where a timestamp that is a period is read; null for the session's time zone
 */
public record TableScan(InputTable table, List<ScanColumn> columns, @Nullable String zone) {

  public JavaRDD<RowCursor> cursors() {
    return table instanceof InputTable.Typed typed
        ? SparkRows.cursors(typed.rows(), columns, Objects.requireNonNullElse(periodZone(), "UTC"))
        : ((InputTable.Text) table).cursors();
  }

  /** The time zone that is in effect; null unless the periods are timestamps. */
  public @Nullable String periodZone() {
    if (columns.stream()
        .noneMatch(c -> c.form() == ScanColumn.Form.PERIOD && c.type() instanceof TimestampType)) {
      return null;
    }
    return zone != null ? zone : table.spark().conf().get("spark.sql.session.timeZone");
  }
}
