package org.sparkcredibility.python;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.platform.Serial;
import org.sparkcredibility.platform.SparkJobs;

/**
 * Moves pandas tables into Spark and back, as slices of {@link PackedColumn}s. PySpark's own
 * conversions depend on the session's settings and on the version of pandas, need Python on the
 * executors, and turn whole numbers with gaps into floats.
 */
final class PackedTables {
  private static final int ROWS_PER_SLICE = 100_000;

  private PackedTables() {}

  /** A table with a partition for each slice, of which there is at least one. */
  static Dataset<Row> unpack(SparkSession spark, String[] names, List<List<PackedColumn>> slices) {
    StructType schema = new StructType();
    Column[] columns = new Column[names.length];
    for (int i = 0; i < names.length; i++) {
      DataType type = DataType.fromDDL(slices.get(0).get(i).type());
      schema = schema.add("c" + i, PackedColumn.travelling(type));
      columns[i] = functions.col("c" + i).cast(type).as(names[i]);
    }
    StructField[] fields = schema.fields();
    // The slices go as bytes, because Kryo, which the session may use, cannot read records.
    List<byte[]> packed =
        slices.stream().map(slice -> Serial.write(slice.toArray(PackedColumn[]::new))).toList();
    JavaRDD<Row> rows =
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(packed, packed.size())
            .flatMap(slice -> rows(columns(slice), fields));
    return spark.createDataFrame(rows, schema).select(columns);
  }

  private static Iterator<Row> rows(List<PackedColumn> slice, StructField[] fields)
      throws IOException {
    List<IntFunction<@Nullable Object>> readers = new ArrayList<>();
    for (int i = 0; i < fields.length; i++) {
      readers.add(slice.get(i).reader(fields[i].dataType()));
    }
    return IntStream.range(0, slice.isEmpty() ? 0 : slice.get(0).filled().length)
        .mapToObj(
            row -> {
              @Nullable Object[] values = new Object[fields.length];
              Arrays.setAll(values, i -> readers.get(i).apply(row));
              return RowFactory.create(values);
            })
        .iterator();
  }

  /** Brings a whole table to the driver, in at least one slice. */
  static List<List<PackedColumn>> collect(Dataset<Row> table) {
    StructField[] fields = table.schema().fields();
    List<String> types = Stream.of(fields).map(f -> f.dataType().simpleString()).toList();
    Column[] columns =
        Stream.of(fields)
            .map(f -> Columns.named(f.name()).cast(PackedColumn.travelling(f.dataType())))
            .toArray(Column[]::new);

    List<byte[]> packed =
        SparkJobs.run(
            table.sparkSession(),
            "collect for pandas",
            () ->
                table
                    .select(columns)
                    .javaRDD()
                    .mapPartitions(rows -> slices(rows, types).iterator())
                    .collect());
    return (packed.isEmpty() ? slices(Collections.emptyIterator(), types) : packed)
        .stream().map(PackedTables::columns).toList();
  }

  private static List<PackedColumn> columns(byte[] slice) {
    return List.of(Serial.read(slice, PackedColumn[].class));
  }

  private static List<byte[]> slices(Iterator<Row> rows, List<String> types) {
    List<byte[]> slices = new ArrayList<>();
    do {
      List<Row> taken = new ArrayList<>();
      while (taken.size() < ROWS_PER_SLICE && rows.hasNext()) {
        taken.add(rows.next());
      }
      PackedColumn[] slice = new PackedColumn[types.size()];
      Arrays.setAll(slice, i -> PackedColumn.of(types.get(i), taken, i));
      slices.add(Serial.write(slice));
    } while (rows.hasNext());
    return slices;
  }
}
