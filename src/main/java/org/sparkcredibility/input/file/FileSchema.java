package org.sparkcredibility.input.file;

import static org.apache.spark.sql.functions.udf;

import java.io.IOException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.orc.FileFormatException;
import org.apache.orc.OrcFile;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.Type;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.input.rows.Decoding;

/**
 * The schema in the footer of a Parquet or ORC file.
 *
 * @param fields of a Parquet file only
 * @param newer the columns whose types only {@link OlderFooters} lets Spark pass over
 * @param settings of the file system, for that
 * @param padded whether only the reader that goes row by row takes its pages
 */
record FileSchema(
    String text,
    List<Type> fields,
    List<String> newer,
    Map<String, String> settings,
    boolean padded) {
  static FileSchema of(String format, DataFile file, Configuration conf) {
    try {
      if (format.equals("orc")) {
        try (var reader = OrcFile.createReader(file.path(), OrcFile.readerOptions(conf))) {
          return new FileSchema(
              reader.getSchema().toString(), List.of(), List.of(), Map.of(), false);
        }
      }
      return ofParquet(file.path(), conf);
    } catch (RuntimeException | FileFormatException e) {
      throw new InvalidDataException(
          "%s is no %s file, or is cut short.".formatted(file.name(), format), e);
    } catch (IOException e) {
      Decoding.refuse(e, file.path());
      throw file.unreadable(e);
    }
  }

  private static FileSchema ofParquet(Path file, Configuration conf) throws IOException {
    try {
      return ofParquet(file, conf, List.of(), Map.of());
    } catch (RuntimeException e) {
      // This is how Parquet's library fails on a logical type that it does not know.
      if (!(ExceptionUtils.getRootCause(e) instanceof NullPointerException)) {
        throw e;
      }
      Map<String, String> settings = OlderFooters.settings(file, conf);
      Configuration older = new Configuration(conf);
      settings.forEach(older::set);
      return ofParquet(file, older, OlderFooters.newerColumns(file, conf), settings);
    }
  }

  private static FileSchema ofParquet(
      Path file, Configuration conf, List<String> newer, Map<String, String> settings)
      throws IOException {
    try (var reader = ParquetFileReader.open(HadoopInputFile.fromPath(file, conf))) {
      List<Type> fields = reader.getFileMetaData().getSchema().getFields();
      return new FileSchema(
          fields.toString(), fields, newer, settings, isPadded(reader.getFooter()));
    }
  }

  /**
   * Whether DuckDB padded a page's packed values to 256, which Spark 3.5.10's batch reader takes
   * for damage. Files in the encodings of version 2 are left to that reader, whatever their size.
   */
  private static boolean isPadded(ParquetMetadata footer) {
    return String.valueOf(footer.getFileMetaData().getCreatedBy()).startsWith("DuckDB")
        && footer.getBlocks().stream().anyMatch(rows -> rows.getRowCount() < 256)
        && footer.getBlocks().stream()
            .flatMap(rows -> rows.getColumns().stream())
            .flatMap(column -> column.getEncodings().stream())
            .noneMatch(encoding -> encoding.name().matches("DELTA_.*|BYTE_STREAM_SPLIT"));
  }

  /** Has Spark accept what other programs write to Parquet. */
  void prepare(SparkSession spark, DataFrameReader reader, DataFile file, SourceSpec spec) {
    // Spark refuses timestamps with nanoseconds, which pandas writes, unless they may be longs.
    if (text.contains("TIMESTAMP(NANOS")) {
      spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
    }
    if (padded) {
      spark.conf().set("spark.sql.parquet.enableVectorizedReader", false);
    }
    // Spark 3.5 refuses dates before 1582, in case they are Julian. Where Spark wrote such dates
    // the file says so, and the mode has no effect.
    for (String mode : List.of("datetimeRebaseMode", "int96RebaseMode")) {
      if (spark.conf().get("spark.sql.parquet." + mode + "InRead").equals("EXCEPTION")) {
        reader.option(mode, "CORRECTED");
      }
    }
    reader.options(settings);
    StructType readable = readable(spark, file, spec);
    if (readable.size() < fields.size()) {
      reader.schema(readable);
    }
  }

  /** The columns that Spark has a type for, which must include the job's. */
  private StructType readable(SparkSession spark, DataFile file, SourceSpec spec) {
    ParquetTypes types = new ParquetTypes(spark);
    List<StructField> readable = new ArrayList<>();
    for (Type field : fields) {
      String name = field.getName();
      StructField column = newer.contains(name) ? null : types.inSpark(field);
      if (column != null) {
        readable.add(column);
      } else if (spec.reads(name) || spec.isWide(name)) {
        throw new InvalidDataException(
            "The column '%s' of %s has a type that this Spark cannot read: %s. Write it as text or as a double."
                .formatted(
                    name,
                    file.name(),
                    newer.contains(name)
                        ? "a recent one, such as float16"
                        : StringUtils.normalizeSpace(field.toString())));
      }
    }
    return DataTypes.createStructType(readable);
  }

  /** Converts the timestamps with nanoseconds, which were read as longs. */
  Dataset<Row> withTimestamps(Dataset<Row> loaded) {
    Dataset<Row> rows = loaded;
    for (Type field : fields) {
      String name = field.getName();
      if (field.getLogicalTypeAnnotation() instanceof TimestampLogicalTypeAnnotation stored
          && stored.getUnit() == TimeUnit.NANOS
          && rows.schema().apply(name).dataType() instanceof LongType) {
        boolean instant = stored.isAdjustedToUTC();
        UDF1<@Nullable Long, @Nullable Object> time =
            nanos -> nanos == null ? null : time(nanos, instant);
        DataType type = instant ? DataTypes.TimestampType : DataTypes.TimestampNTZType;
        rows = rows.withColumn(name, udf(time, type).apply(Columns.named(name)));
      }
    }
    return rows;
  }

  private static Object time(long nanos, boolean instant) {
    Instant time = Instant.ofEpochSecond(0, nanos);
    return instant ? time : LocalDateTime.ofInstant(time, ZoneOffset.UTC);
  }
}
