package org.sparkcredibility.input;

import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.input.rows.RowCursor;
import org.sparkcredibility.text.Notation;

/**
 * A source before it is filtered and cut down to the job's columns.
 *
 * @param names all its columns, of which the table may have only those in use
 */
public record RawTable(InputTable table, List<String> names) {

  public DataType type(String name) {
    return table.schema().apply(name).dataType();
  }

  /** A column's notation: as the reader found it, or else as the job states it. */
  public Notation notation(String name, SourceSpec spec) {
    return table instanceof InputTable.Text
        ? Columns.notation(table.schema().apply(name))
        : new Notation(spec.notation().decimal(), spec.notation().dates(), false, spec.name());
  }

  /** The table for Spark SQL, which a filter and a wide layout need. */
  public Dataset<Row> rows() {
    if (!(table instanceof InputTable.Text text)) {
      return ((InputTable.Typed) table).rows();
    }
    StructType schema = text.schema().add(InputTable.FAULT, DataTypes.StringType);
    return text.spark().createDataFrame(text.cursors().flatMap(RawTable::rowsOf), schema);
  }

  private static Iterator<Row> rowsOf(RowCursor cursor) {
    return Stream.iterate(next(cursor), Objects::nonNull, row -> next(cursor)).iterator();
  }

  private static @Nullable Row next(RowCursor cursor) {
    if (!cursor.advance()) {
      return null;
    }
    Cell[] cells = cursor.cells();
    @Nullable Object[] values = new Object[cells.length + 1];
    for (int i = 0; i < cells.length; i++) {
      values[i] = cells[i].isNull() ? null : cells[i].text();
    }
    values[cells.length] = cursor.fault();
    return RowFactory.create(values);
  }
}
