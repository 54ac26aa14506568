package org.sparkcredibility.input.file;

import static org.apache.spark.sql.functions.lit;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.ReadContext;
import org.sparkcredibility.text.CellText;

/**
 * How JSON files are laid out.
 *
 * @param array whether a file is one value, rather than one on each line
 * @param sparkOpens false for an encoding, a compression or a name that Spark would misread or
 *     refuse
 */
record JsonFiles(boolean array, boolean sparkOpens) {
  private static final int SAMPLE = 1 << 16;

  static JsonFiles of(DataFile file, ReadContext context) {
    TextFile text = TextFile.of(file, SAMPLE, context);
    String array = String.valueOf(text.start(context.conf()).startsWith("["));
    boolean whole = Boolean.parseBoolean(context.spec().option("multiLine", array));
    // Spark searches for files that are one value as for a glob, which fails on a colon.
    return new JsonFiles(
        whole,
        !(whole && file.path().toUri().getPath().contains(":"))
            && text.encoding().name().equals("UTF-8")
            && text.compression().equals(Compression.byName(file))
            && text.compression().name().matches("|gz|bzip2|deflate"));
  }

  /** Unpacks and decodes files of one partition, each in a task, and has Spark parse the text. */
  Dataset<Row> decode(SparkSession spark, List<DataFile> files, ReadContext context) {
    List<TextFile> texts = files.stream().map(file -> TextFile.of(file, SAMPLE, context)).toList();
    boolean whole = array;
    JavaRDD<String> values =
        FileTasks.map(spark, texts, context.conf(), (text, conf) -> values(text, whole, conf))
            .flatMap(each -> each);
    Dataset<Row> rows =
        spark
            .read()
            .options(context.spec().options())
            .json(spark.createDataset(values.rdd(), Encoders.STRING()));
    for (var partition : files.get(0).partitions().entrySet()) {
      String value = partition.getValue();
      rows =
          rows.withColumn(partition.getKey(), lit(value.isEmpty() ? null : value).cast("string"));
    }
    return rows;
  }

  private static Iterator<String> values(TextFile text, boolean whole, Configuration conf) {
    var decoder = Charset.forName(text.streamEncoding().name()).newDecoder();
    BufferedReader in = new BufferedReader(new InputStreamReader(text.open(0, conf), decoder));
    TaskContext.get()
        .addTaskCompletionListener((TaskCompletionListener) task -> IOUtils.closeQuietly(in));
    Supplier<@Nullable String> next =
        () -> {
          try {
            return whole ? StringUtils.defaultIfEmpty(IOUtils.toString(in), null) : in.readLine();
          } catch (IOException e) {
            throw text.file().damaged(e);
          }
        };
    return Stream.generate(next)
        .takeWhile(Objects::nonNull)
        .map(CellText::trim)
        .filter(line -> !line.isEmpty())
        .iterator();
  }
}
