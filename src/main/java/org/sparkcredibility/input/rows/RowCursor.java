package org.sparkcredibility.input.rows;

import org.jspecify.annotations.Nullable;

/** One task's rows, one at a time. Whatever it holds open is closed when the task ends. */
public interface RowCursor {
  /** A cell for each column. The same cells are filled anew by every {@link #advance}. */
  Cell[] cells();

  /** Moves to the next row; false after the last. */
  boolean advance();

  /** Why the reader found this row malformed; null for a sound row. */
  @Nullable String fault();
}
