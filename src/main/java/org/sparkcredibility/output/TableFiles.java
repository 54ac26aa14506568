package org.sparkcredibility.output;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.platform.Serial;
import org.sparkcredibility.platform.Shipped;
import org.sparkcredibility.platform.SparkJobs;
import org.sparkcredibility.platform.Storage;
import org.sparkcredibility.run.ResultTable;

/**
 * Writes a table as a folder of Parquet or CSV files. Spark's own writer is slower and has to start
 * Spark SQL, so it is left the keys of rare types, such as timestamps.
 */
final class TableFiles {
  private TableFiles() {}

  /** A file that a task has finished, under a name that readers pass over. */
  private record Part(String hiddenName, int number, long rows) implements Serializable {}

  /** What a task needs to write its file. */
  private record Plan(
      String folder, StructType schema, boolean csv, SerializableConfiguration hadoop)
      implements Serializable {}

  /** Writes a new folder, and fails unless it then has all the table's rows. */
  public static void write(
      SparkSession spark, Configuration hadoop, ResultTable table, Path folder, boolean csv) {
    SparkJobs.run(
        spark,
        "write " + folder.getName(),
        () -> {
          try {
            return writeAndCount(spark, hadoop, table, folder, csv);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static long writeAndCount(
      SparkSession spark, Configuration hadoop, ResultTable table, Path folder, boolean csv)
      throws IOException {
    StructType schema = table.schema();
    long written =
        Arrays.stream(schema.fields()).allMatch(field -> ParquetTableWriter.takes(field.dataType()))
            ? writeDirectly(
                spark,
                table,
                new Plan(folder.toString(), schema, csv, new SerializableConfiguration(hadoop)))
            : writeWithSpark(table.dataset(spark), folder, csv);
    long expected = table.rows().count();
    if (expected != ResultTable.Distributed.UNCOUNTED && written != expected) {
      throw new IOException(
          "%s/ has %d rows where %d were computed. %s"
              .formatted(folder.getName(), written, expected, SHARE));
    }
    return written;
  }

  private static final String SHARE =
      "The executors and the driver must all see output.path; on a cluster, use a shared file system.";

  private static long writeDirectly(SparkSession spark, ResultTable table, Plan plan)
      throws IOException {
    Path folder = new Path(plan.folder());
    FileSystem fs = folder.getFileSystem(plan.hadoop().value());
    fs.mkdirs(folder);
    List<Part> parts =
        table.rows() instanceof ResultTable.Distributed rows
            ? writeParts(spark, rows.rdd(), plan)
            : List.of(writePart(((ResultTable.Local) table.rows()).list().iterator(), 0, 0, plan));
    // Only one attempt of each task is given a visible name, however often Spark ran it.
    for (Part part : parts) {
      Path hidden = new Path(folder, part.hiddenName());
      if (!fs.exists(hidden)) {
        throw new IOException(
            "What an executor wrote to " + folder.getName() + "/ is not there. " + SHARE);
      }
      String name =
          String.format(Locale.ROOT, "part-%05d.%s", part.number(), plan.csv() ? "csv" : "parquet");
      if (!fs.rename(hidden, new Path(folder, name))) {
        throw new IOException("Cannot rename " + hidden + ".");
      }
    }
    for (FileStatus abandoned :
        fs.listStatus(folder, path -> path.getName().startsWith("_attempt"))) {
      fs.delete(abandoned.getPath(), false);
    }
    fs.create(new Path(folder, "_SUCCESS")).close();
    return parts.stream().mapToLong(Part::rows).sum();
  }

  private static List<Part> writeParts(
      SparkSession spark, JavaRDD<@Nullable Object[]> rows, Plan plan) {
    Shipped<Plan> shipped = new Shipped<>(spark, plan);
    List<byte[]> parts =
        rows.mapPartitionsWithIndex(
                (number, some) -> {
                  // The first file is written even without rows, since it gives the columns.
                  if (number > 0 && !some.hasNext()) {
                    return Collections.<byte[]>emptyIterator();
                  }
                  Part part =
                      writePart(some, number, TaskContext.get().taskAttemptId(), shipped.value());
                  return List.of(Serial.write(part)).iterator();
                },
                false)
            .collect();
    shipped.release();
    return parts.stream().map(bytes -> Serial.read(bytes, Part.class)).toList();
  }

  private static Part writePart(
      Iterator<@Nullable Object[]> rows, int number, long attempt, Plan plan) throws IOException {
    Path path = new Path(plan.folder(), "_attempt-" + attempt);
    Configuration hadoop = plan.hadoop().value();
    long count = 0;
    try (RowWriter file =
        plan.csv()
            ? new CsvTableWriter(path, plan.schema(), hadoop)
            : new ParquetTableWriter(path, plan.schema(), hadoop)) {
      for (; rows.hasNext(); count++) {
        file.write(rows.next());
      }
    }
    return new Part(path.getName(), number, count);
  }

  private static long writeWithSpark(Dataset<Row> table, Path folder, boolean csv) {
    var reader = table.sparkSession().read().option(Storage.GLOB_PATHS, false);
    if (!csv) {
      table.write().parquet(folder.toString());
      return reader.schema(table.schema()).parquet(folder.toString()).count();
    }
    table
        .select(
            Arrays.stream(table.schema().fields())
                .map(CsvTableWriter::inert)
                .toArray(Column[]::new))
        .write()
        .option("header", true)
        .option("escape", "\"")
        .option("ignoreLeadingWhiteSpace", false)
        .option("ignoreTrailingWhiteSpace", false)
        .csv(folder.toString());
    return reader
        .schema("line string")
        .option("header", true)
        .option("escape", "\"")
        .option("multiLine", true)
        .csv(folder.toString())
        .count();
  }
}
