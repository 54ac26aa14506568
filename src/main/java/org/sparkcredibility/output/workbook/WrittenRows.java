package org.sparkcredibility.output.workbook;

import java.util.Arrays;
import java.util.Iterator;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.platform.Storage;
import org.sparkcredibility.run.ResultTable;

/** Brings a table's rows to the driver a part at a time, from the Parquet that was just written. */
public final class WrittenRows {
  private WrittenRows() {}

  /** The table's rows, with cells as a {@link ResultTable} has them. */
  public static Iterator<@Nullable Object[]> of(
      ResultTable table, Path folder, Supplier<SparkSession> spark) {
    if (table.rows() instanceof ResultTable.Local local) {
      return local.list().iterator();
    }
    StructType schema = table.schema();
    Iterator<Row> rows =
        spark
            .get()
            .read()
            .option(Storage.GLOB_PATHS, false)
            .schema(schema)
            .parquet(folder.toString())
            .select(Stream.of(schema.fields()).map(WrittenRows::plain).toArray(Column[]::new))
            .toLocalIterator();
    return Stream.generate(() -> rows.hasNext() ? cells(rows.next()) : null)
        .takeWhile(Objects::nonNull)
        .iterator();
  }

  private static Column plain(StructField field) {
    Column cell = Columns.named(field.name());
    DataType type = field.dataType();
    if (type instanceof BinaryType) {
      return functions.hex(cell);
    }
    return type instanceof DoubleType || type instanceof LongType
        ? cell
        : cell.cast(DataTypes.StringType);
  }

  private static @Nullable Object[] cells(Row row) {
    @Nullable Object[] cells = new Object[row.length()];
    Arrays.setAll(cells, row::get);
    return cells;
  }
}
