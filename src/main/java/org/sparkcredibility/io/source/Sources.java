package org.sparkcredibility.io.source;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.io.Secrets;
import org.sparkcredibility.portfolio.ColumnNames;

/** Opens the sources of a job. */
public final class Sources {
  private Sources() {}

  /** Opens a file, folder or table. */
  public static Source open(SparkSession spark, SourceSpec spec) {
    String path = String.valueOf(spec.path());
    var reader = spark.read().option("header", true).options(spec.options());
    String auto = path.endsWith(".csv") ? "csv" : "parquet";
    Dataset<Row> all =
        spec.table() != null
            ? reader.table(spec.table())
            : reader.format(spec.format().equals("auto") ? auto : spec.format()).load(path);
    List<String> names = List.of(all.columns());
    Dataset<Row> rows =
        (spec.where() == null ? all : all.where(spec.where()))
            .select(
                spec.columns().stream()
                    .map(
                        w ->
                            ColumnNames.column(ColumnNames.resolve(w.name(), names, w.jobKey()))
                                .as(w.name()))
                    .distinct()
                    .toArray(org.apache.spark.sql.Column[]::new));
    return spec.table() != null
        ? new Source(rows, spec.table(), List.of(), 0, List.of())
        : new Source(rows, Secrets.mask(path), List.of(path), 0, List.of());
  }
}
