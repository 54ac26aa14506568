package org.sparkcredibility.job;

import java.io.Serializable;

/**
 * A column that the job names.
 *
 * @param optional whether the source may lack it; the opened table then lacks it too
 * @param namedBy the setting that names it, if that is not its role's; else empty
 */
public record JobColumn(Table table, Role role, String name, boolean optional, String namedBy)
    implements Serializable {
  /** A column that the source must have. */
  public JobColumn(Table table, Role role, String name) {
    this(table, role, name, false, "");
  }

  /** The setting that names the column, such as input.columns.volume. */
  public String jobKey() {
    return !namedBy.isEmpty()
        ? namedBy
        : table.key(role)
            + (table == Table.RENEWAL && table.inherits(role)
                ? ", which the renewal book needs too,"
                : "");
  }
}
