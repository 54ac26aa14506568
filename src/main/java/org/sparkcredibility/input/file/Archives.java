package org.sparkcredibility.input.file;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import org.apache.commons.collections4.ListUtils;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.platform.SparkJobs;

/**
 * Checks the compressed files that Spark's own readers are to open. Those report damage like a
 * broken connection, without the file's name, and may stop early in Hadoop's blocks without a word.
 */
final class Archives {
  private static final int MOST_TASKS = 2000;

  private Archives() {}

  /**
   * Unpacks, in tasks, every file whose name says that it is compressed.
   *
   * @return the URIs of those that are whole but padded with zeros, which Spark cannot read
   */
  public static Set<String> requireWhole(
      SparkSession spark, List<DataFile> files, Configuration conf) {
    List<DataFile> packed =
        files.stream().filter(file -> !Compression.byName(file).equals(Compression.NONE)).toList();
    List<List<DataFile>> tasks =
        ListUtils.partition(packed, 1 + packed.size() / MOST_TASKS).stream()
            .map(List::copyOf)
            .toList();
    if (tasks.isEmpty()) {
      return Set.of();
    }
    var padded =
        FileTasks.map(
                spark,
                tasks,
                conf,
                (some, hadoop) ->
                    some.stream()
                        .filter(file -> isPadded(file, hadoop))
                        .map(DataFile::uri)
                        .toList())
            .flatMap(List::iterator);
    return Set.copyOf(SparkJobs.run(spark, "check the compressed files", padded::collect));
  }

  /** Reads the whole file, and throws if it is damaged. */
  private static boolean isPadded(DataFile file, Configuration conf) {
    Compression compression = Compression.byName(file);
    try (InputStream in = new TextFile(file, compression, Encoding.UTF8).open(0, conf)) {
      long length = IOUtils.consume(in);
      if (compression.isInHadoopBlocks() && lengthForHadoop(file, conf) != length) {
        throw new InvalidDataException(
            "%s is several compressed files joined, of which Spark's own reader would miss some. Keep them apart, or use gzip."
                .formatted(file.name()));
      }
      return in instanceof Members members && members.isPadded();
    } catch (IOException e) {
      throw file.damaged(e);
    }
  }

  private static long lengthForHadoop(DataFile file, Configuration conf) throws IOException {
    CompressionCodec codec = new CompressionCodecFactory(conf).getCodec(file.path());
    try (InputStream in = codec.createInputStream(file.open(0, conf))) {
      return IOUtils.consume(in);
    }
  }
}
