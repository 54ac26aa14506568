package org.sparkcredibility.output;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.run.ResultTable;

/** One open file of a table. */
interface RowWriter extends Closeable {
  /** Takes cells in the form that {@link ResultTable} describes. */
  void write(@Nullable Object[] row) throws IOException;
}
