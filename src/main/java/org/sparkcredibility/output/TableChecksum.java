package org.sparkcredibility.output;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.platform.Shipped;
import org.sparkcredibility.platform.SparkJobs;
import org.sparkcredibility.platform.Storage;

/**
 * The sum of the CRC-32C of a table's files, which {@code model.json} holds for {@code premiums/}.
 * In CSV, carriage returns do not count, since a copy to Windows may add them.
 */
final class TableChecksum {
  static final String KEY = "premiums-crc32c";

  private TableChecksum() {}

  /** Reads the files on the executors. */
  static long of(SparkSession spark, Path folder) {
    List<String> files = StoredTables.parts(spark, folder).stream().map(Path::toString).toList();
    Shipped<SerializableConfiguration> hadoop =
        new Shipped<>(spark, new SerializableConfiguration(HadoopSettings.of(spark)));
    try {
      JavaRDD<Long> sums =
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .parallelize(files, files.size())
              .map(file -> of(new Path(file), hadoop.value().value()));
      return SparkJobs.run(spark, "check " + folder.getName(), () -> SparkJobs.collect(sums))
          .stream()
          .mapToLong(sum -> sum)
          .sum();
    } finally {
      hadoop.release();
    }
  }

  private static long of(Path file, Configuration hadoop) throws IOException {
    CRC32C sum = new CRC32C();
    boolean csv = file.getName().endsWith(".csv");
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Storage.of(file, hadoop).open(file)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        int from = 0;
        for (int i = 0; csv && i < count; i++) {
          if (buffer[i] == '\r') {
            sum.update(buffer, from, i - from);
            from = i + 1;
          }
        }
        sum.update(buffer, from, count - from);
      }
    }
    return sum.getValue();
  }
}
