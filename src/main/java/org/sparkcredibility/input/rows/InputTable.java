package org.sparkcredibility.input.rows;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A table that a job reads. */
public sealed interface InputTable {
  /** The optional column of a {@link Typed} table that says why a row is malformed. */
  String FAULT = "_credibility_fault";

  SparkSession spark();

  /** The columns. A text column may carry a {@link Columns#notation notation}. */
  StructType schema();

  /** The size as Spark's planner estimates it; vast or infinite if that has no idea. */
  default double estimatedBytes() {
    return this instanceof Typed typed
        ? SparkRows.estimatedBytes(typed.rows())
        : Double.POSITIVE_INFINITY;
  }

  /** Any Dataset. */
  record Typed(Dataset<Row> rows) implements InputTable {
    @Override
    public SparkSession spark() {
      return rows.sparkSession();
    }

    @Override
    public StructType schema() {
      return rows.schema();
    }
  }

  /**
   * Text that is read without Spark SQL, which would copy every cell twice.
   *
   * @param schema string columns only, in the order of the cursors' cells
   * @param cursors one in each partition. A cell is null or trimmed text; in a column of amounts it
   *     may also be a number.
   */
  record Text(SparkSession spark, StructType schema, JavaRDD<RowCursor> cursors)
      implements InputTable {}
}
