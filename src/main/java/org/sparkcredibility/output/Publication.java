package org.sparkcredibility.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.output.catalog.CatalogTables;
import org.sparkcredibility.output.folder.ResultFolder;
import org.sparkcredibility.output.report.Origin;
import org.sparkcredibility.output.workbook.ResultWorkbook;
import org.sparkcredibility.output.workbook.SummarySheet;
import org.sparkcredibility.output.workbook.WrittenRows;
import org.sparkcredibility.platform.Secrets;
import org.sparkcredibility.run.ResultTable;

/** Brings a result's tables and files to the folder, the workbook and the catalog. */
record Publication(
    Result result, Destination destination, Supplier<SparkSession> spark, Configuration hadoop) {

  /** Writes the folder, and only when that is complete, the catalog tables. */
  void publish() {
    Origin origin = destination.origin(result.warnings());
    Map<String, ResultTable> tables = result.tables();
    // A table without rows gets no folder, but its catalog table must not keep the last run's rows.
    Map<String, ResultTable> all = result.optionalTables();
    all.putAll(tables);
    Map<String, byte[]> files = result.merged(Contribution::files);
    if (result.title() != null) {
      files.put("report.html", result.report(origin).getBytes(UTF_8));
    }
    Map<String, Object> manifest = manifest(origin);
    CatalogTables catalog = destination.catalogTables(spark, all.keySet());
    tables.forEach((name, table) -> destination.requireRoom(name, table.rows().count()));
    ResultFolder.at(destination.path(), hadoop, destination.inputs())
        .publish(
            (staging, scratch) -> {
              tables.forEach(
                  (name, table) -> {
                    long checksum =
                        TableFiles.write(
                            spark.get(),
                            hadoop,
                            table,
                            new Path(staging, name),
                            scratch,
                            destination.csv());
                    if (name.equals("premiums")) {
                      manifest.put(StoredTables.CHECKSUM, checksum);
                    }
                  });
              FileSystem fs = staging.getFileSystem(hadoop);
              if (destination.format() == Destination.Format.XLSX) {
                try (OutputStream out = fs.create(new Path(staging, ResultWorkbook.FILE))) {
                  ResultWorkbook.write(
                      out,
                      new SummarySheet(
                          "Result of " + result.command(),
                          origin,
                          result.answer().stream()
                              .map(text -> Secrets.scrub(text, destination.job()))
                              .toList(),
                          result.figures()),
                      result.merged(Contribution::sheets),
                      tables,
                      (name, table) -> WrittenRows.of(table, new Path(staging, name), spark));
                }
              }

              files.put(
                  StoredModel.MANIFEST,
                  completed(manifest, files.get(StoredModel.FORMULAE), tables));
              for (Map.Entry<String, byte[]> file : files.entrySet()) {
                try (OutputStream out = fs.create(new Path(staging, file.getKey()))) {
                  out.write(file.getValue());
                }
              }
            });
    catalog.replace(all);
  }

  private Map<String, Object> manifest(Origin origin) {
    Map<String, Object> manifest = new LinkedHashMap<>();
    manifest.put("product", Product.NAME);
    manifest.put("format", Product.FORMAT);
    manifest.put("version", Product.version());
    manifest.put("command", result.command());
    manifest.put("created", origin.created().toString());
    manifest.put("job", Secrets.mask(destination.job()));
    manifest.put("inputs", origin.inputs());
    manifest.putAll(result.merged(Contribution::manifest));
    manifest.put("counts", result.merged(Contribution::counts));
    manifest.put("warnings", origin.warnings());
    manifest.put("notes", origin.notes());
    manifest.put("files", InputFiles.record(destination.files(), hadoop));
    return manifest;
  }

  /** {@code model.json}, with what reading the result back needs if it has a model. */
  private byte[] completed(
      Map<String, Object> manifest, byte @Nullable [] formulae, Map<String, ResultTable> tables) {
    if (formulae == null) {
      return Json.bytes(manifest, true);
    }
    if (destination.csv()) {
      manifest.put(StoredTables.TYPES, StoredTables.types(tables));
    }
    manifest.put(Checksums.KEY, Checksums.entry(formulae));
    return Checksums.sealed(Json.bytes(manifest, true));
  }
}
