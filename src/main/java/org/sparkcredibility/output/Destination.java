package org.sparkcredibility.output;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.RawTable;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.output.catalog.CatalogTables;
import org.sparkcredibility.output.report.Origin;
import org.sparkcredibility.output.workbook.ResultWorkbook;
import org.sparkcredibility.platform.FileStamp;
import org.sparkcredibility.platform.Secrets;
import org.sparkcredibility.platform.Storage;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.run.renewal.Book;

/**
 * Where a result goes, and what the caller knows of its origin.
 *
 * @param tables the catalog's name for each table that is to go there too
 * @param job the resolved job, with its secrets still in it
 * @param inputs paths, which the result must not replace, or names of tables
 * @param files the single files that were read
 */
public record Destination(
    String path,
    Format format,
    Map<String, String> tables,
    Map<String, Object> job,
    List<String> inputs,
    List<String> warnings,
    List<FileStamp> files) {
  private static final int LISTED_INPUTS = 100;

  /** With XLSX the tables are Parquet, and a workbook has them too. */
  public enum Format {
    PARQUET,
    CSV,
    XLSX
  }

  public boolean csv() {
    return format == Format.CSV;
  }

  /**
   * What a result says of where it came from, with its own warnings after the caller's, and without
   * secrets.
   */
  Origin origin(List<String> own) {
    List<String> listed = new ArrayList<>();
    inputs.stream()
        .limit(LISTED_INPUTS)
        .forEach(input -> listed.add(Secrets.mask(input.replaceFirst("^file:(?=/[^/])", ""))));
    if (inputs.size() > LISTED_INPUTS) {
      listed.add("and " + (inputs.size() - LISTED_INPUTS) + " more");
    }
    return new Origin(
        Product.NAME + " " + Product.version(),
        Instant.now().truncatedTo(ChronoUnit.SECONDS),
        listed,
        Stream.concat(warnings.stream(), own.stream())
            .map(warning -> Secrets.scrub(warning, job))
            .toList());
  }

  /** Counts a book's rows if the format limits them, and none of them may be skipped. */
  public void requireRoomForRates(@Nullable Book book) {
    if (book == null
        || book.table().rules().contains(Mapping.Rule.SKIP_INVALID)
        || format != Format.XLSX) {
      return;
    }
    Dataset<Row> rows = new RawTable(book.source().table(), List.of()).rows();
    Column filled =
        Stream.of(rows.columns())
            .map(name -> Columns.named(name).isNotNull())
            .reduce(Column::or)
            .orElseThrow();
    requireRoom("rates", rows.where(filled).count());
  }

  /** Checks the catalog tables, given those that the result has or may have. */
  public CatalogTables catalogTables(Supplier<SparkSession> spark, Collection<String> available) {
    return CatalogTables.check(spark, tables, available, path, inputs);
  }

  /** Refuses a table of so many rows if the format has no room for it. */
  public void requireRoom(String table, long rows) {
    if (format == Format.XLSX) {
      ResultWorkbook.requireRoom(table, rows);
    }
  }

  public Destination withWarnings(List<String> others) {
    return new Destination(path, format, tables, job, inputs, others, files);
  }

  /** Records the files that were read, and adds to the inputs those that lie below none of them. */
  public Destination withFiles(List<FileStamp> read) {
    Set<String> all = new LinkedHashSet<>(inputs);
    for (FileStamp file : read) {
      if (Stream.iterate(file.path(), Objects::nonNull, Path::getParent)
          .noneMatch(above -> all.contains(above.toString()) || isLocalInput(above, all))) {
        all.add(file.path().toString());
      }
    }
    return new Destination(path, format, tables, job, List.copyOf(all), warnings, read);
  }

  private static boolean isLocalInput(Path path, Set<String> inputs) {
    return "file".equals(path.toUri().getScheme()) && inputs.contains(Storage.show(path));
  }
}
