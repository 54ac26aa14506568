package org.sparkcredibility.input.rows;

import java.io.Serializable;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.text.Notation;

/**
 * A job's column, as it was found in its table.
 *
 * @param field the table's own name for it
 * @param index its place among a cursor's cells
 */
public record ScanColumn(
    JobColumn column, String field, DataType type, Form form, int index, Notation notation)
    implements Serializable {
  /** What a typed table's cell holds unless it is null. */
  public enum Form {
    WHOLE,
    NUMBER,
    /** The text of a string column, as it is. */
    TEXT,
    /** Text that is equal when the values are, whatever the session's settings. */
    KEY,
    /** Text that names a period; a timestamp shows its local time. */
    PERIOD
  }

  /** A column of a table that the product wrote itself. */
  public static ScanColumn of(String name, Role role, DataType type, Form form, int index) {
    return new ScanColumn(
        new JobColumn(Table.INPUT, role, name), name, type, form, index, Notation.AUTO);
  }

  public static ScanColumn ofNumbers(String name, int index) {
    return of(name, Role.RATIO, DataTypes.DoubleType, Form.NUMBER, index);
  }

  /** The column's name as the job spells it. */
  public String name() {
    return column.name();
  }

  public Role role() {
    return column.role();
  }
}
