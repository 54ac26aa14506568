package org.sparkcredibility.input.file;

import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.execution.datasources.parquet.ParquetToSparkSchemaConverter;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * What Spark makes of a Parquet column. Its converter is no public API, so the integration tests
 * run this class on Spark 3.5 and 4.
 */
final class ParquetTypes {
  private final ParquetToSparkSchemaConverter converter;

  ParquetTypes(SparkSession spark) {
    converter = new ParquetToSparkSchemaConverter(spark.sessionState().conf());
  }

  /** The column as Spark reads it; null if Spark cannot. */
  @Nullable StructField inSpark(Type field) {
    try {
      StructField column = converter.convert(new MessageType("file", field)).fields()[0];
      // Spark 4 has a type for the time of day, but refuses a table with it.
      return column.dataType().catalogString().contains("time(") ? null : column;
    } catch (Exception unknownType) { // Spark throws checked exceptions without declaring them.
      return null;
    }
  }
}
