package org.sparkcredibility.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneId;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.platform.Parallel;
import org.sparkcredibility.platform.Serial;
import org.sparkcredibility.platform.Shipped;
import org.sparkcredibility.platform.SparkJobs;
import org.sparkcredibility.platform.Storage;
import org.sparkcredibility.run.ResultTable;

/**
 * Writes a table as a folder of Parquet or CSV files. Spark's own writer is slower, and has to
 * start Spark SQL; docs/architecture.md has the times.
 *
 * <p>Spark may run a task twice, and the attempt that lost may end at any time. So each attempt
 * writes a file of its own in a scratch folder, from which the driver takes the winners. Where that
 * would be a copy, and the store shows a file only once it is whole, all attempts write the same
 * rows under the final name instead.
 */
record TableFiles(
    SparkSession spark,
    Configuration hadoop,
    ResultTable table,
    Path folder,
    Path attempts,
    boolean csv) {
  private static final String SHARE =
      "The executors and the driver must all see output.path; on a cluster, use a shared file system.";

  /**
   * Writes a new folder, and fails unless it then has all the table's rows.
   *
   * @return the sum of its files' {@link PartChecksum}s
   */
  static long write(
      SparkSession spark,
      Configuration hadoop,
      ResultTable table,
      Path folder,
      Path scratch,
      boolean csv) {
    return SparkJobs.run(
        spark,
        "write " + folder.getName(),
        () -> {
          try {
            return new TableFiles(
                    spark, hadoop, table, folder, new Path(scratch, folder.getName()), csv)
                .write();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private long write() throws IOException {
    FileSystem fs = Storage.of(folder, hadoop);
    boolean inPlace = fs.hasPathCapability(folder, CommonPathCapabilities.ABORTABLE_STREAM);
    Path first = inPlace ? folder : attempts;
    if (!inPlace) {
      fs.mkdirs(attempts);
    }
    Map<String, String> settings = HadoopSettings.pack(hadoop);
    settings.putIfAbsent(CsvTableWriter.TIME_ZONE, ZoneId.systemDefault().getId());
    PartWriter writer = new PartWriter(first.toString(), inPlace, table.schema(), csv, settings);
    List<PartWriter.Part> parts =
        table.rows() instanceof ResultTable.Distributed rows
            ? writeParts(spark, rows.rdd(), writer)
            : List.of(writer.write(((ResultTable.Local) table.rows()).list().iterator(), 0, 0));
    Map<String, String> finalNames = new HashMap<>();
    parts.forEach(part -> finalNames.put(part.name(), writer.finalName(part.number())));
    if (!names(fs, first).containsAll(finalNames.keySet())) {
      throw new IOException(
          "What an executor wrote to " + folder.getName() + "/ is not there. " + SHARE);
    }
    if (!inPlace) {
      move(fs, attempts, folder, finalNames);
    }
    long written = parts.stream().mapToLong(PartWriter.Part::rows).sum();
    long expected = table.rows().count();
    if (expected != ResultTable.Distributed.UNCOUNTED && written != expected) {
      throw new IOException(
          "%s/ has %d rows where %d were computed. %s"
              .formatted(folder.getName(), written, expected, SHARE));
    }
    return parts.stream().mapToLong(PartWriter.Part::checksum).sum();
  }

  private static Set<String> names(FileSystem fs, Path folder) throws IOException {
    return Stream.of(fs.listStatus(folder))
        .map(file -> file.getPath().getName())
        .collect(Collectors.toSet());
  }

  /** Moves files to another folder, with the new names that their old ones map to. */
  private static void move(FileSystem fs, Path from, Path to, Map<String, String> names)
      throws IOException {
    fs.mkdirs(to);
    Parallel.map(
        List.copyOf(names.entrySet()),
        name -> {
          Path file = new Path(from, name.getKey());
          if (!fs.rename(file, new Path(to, name.getValue()))) {
            throw new IOException("Cannot rename " + Storage.show(file) + ".");
          }
          return file;
        });
  }

  private static List<PartWriter.Part> writeParts(
      SparkSession spark, JavaRDD<@Nullable Object[]> rows, PartWriter writer) {
    Shipped<PartWriter> shipped = new Shipped<>(spark, writer);
    List<byte[]> parts =
        SparkJobs.collect(
            rows.mapPartitionsWithIndex(
                (number, some) -> {
                  // The first file is written even without rows, since it gives the columns.
                  if (number > 0 && !some.hasNext()) {
                    return Collections.<byte[]>emptyIterator();
                  }
                  PartWriter.Part part =
                      shipped.value().write(some, number, TaskContext.get().taskAttemptId());
                  return List.of(Serial.write(part)).iterator();
                },
                false));
    shipped.release();
    return parts.stream().map(bytes -> Serial.read(bytes, PartWriter.Part.class)).toList();
  }
}
