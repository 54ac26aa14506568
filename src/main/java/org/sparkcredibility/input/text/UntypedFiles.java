package org.sparkcredibility.input.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.StructType;
import org.sparkcredibility.input.RawTable;
import org.sparkcredibility.input.ReadContext;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.csv.CsvSampler;
import org.sparkcredibility.input.file.FileTasks;
import org.sparkcredibility.input.file.Listing;
import org.sparkcredibility.input.file.TextFile;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.input.rows.RowCursor;
import org.sparkcredibility.input.workbook.Workbook;
import org.sparkcredibility.text.ColumnNames;

/** Reads CSV files or workbooks as one table, each file in its own dialect. */
public record UntypedFiles(Listing listing, boolean workbooks, ReadContext context) {
  private static final long SMALLEST_TASK = 4L << 20;
  private static final long LARGEST_TASK = 128L << 20;
  private static final int SAMPLE = 1 << 19;
  private static final int SAMPLE_AMONG_MANY = 1 << 16;
  private static final int MANY_FILES = 32;
  private static final int SEARCHED_FOR_ENCODING = 32 << 20;
  private static final long UNPACKED_ON_DRIVER = 4L << 20;

  private record Probed(Sample sample, Footer footer) {}

  public RawTable read(SparkSession spark) {
    long share = listing.bytes() / spark.sparkContext().defaultParallelism() + 1;
    return read(spark, Math.max(SMALLEST_TASK, Math.min(LARGEST_TASK, share)));
  }

  /** Reads the files in tasks of about this many bytes. */
  public RawTable read(SparkSession spark, long taskBytes) {
    SourceSpec spec = context.spec();
    List<Probed> files = probe();
    List<Sample> samples = files.stream().map(Probed::sample).toList();
    List<String> names = ColumnNames.union(samples.stream().map(Sample::names).toList());
    // The files' name for each column of the table. A table that needs no further step has the
    // job's names.
    Map<String, String> used = new LinkedHashMap<>();
    if (spec.isPlain()) {
      used.putAll(spec.resolve(names));
    } else {
      spec.required(names).forEach(name -> used.put(name, name));
    }
    Set<String> required = Set.copyOf(used.values());
    names.stream().filter(spec::isWide).forEach(name -> used.put(name, name));

    Notations notations = new Notations(spec, samples);
    List<UntypedColumn> columns = new ArrayList<>();
    StructType schema = new StructType();
    for (var entry : used.entrySet()) {
      String name = entry.getValue();
      UntypedColumn column =
          UntypedColumn.of(name, required.contains(name), samples, notations, spec);
      columns.add(column);
      Metadata metadata =
          spec.isPlain()
              ? spec.metadata(name, column.notation())
              : Columns.metadata(column.notation());
      schema = schema.add(entry.getKey(), DataTypes.StringType, true, metadata);
    }
    List<FilePlan> plans = new ArrayList<>();
    for (Probed file : files) {
      var fields = columns.stream().map(column -> column.fields().get(plans.size())).toList();
      plans.add(
          new FilePlan(
              file.sample().file(),
              file.sample().header().end(),
              file.footer(),
              fields,
              spec.name()));
    }
    var cursors =
        FileTasks.map(
            spark,
            Split.tasks(plans, taskBytes),
            context.conf(),
            (splits, conf) -> (RowCursor) new SplitReader(splits, conf));
    return new RawTable(new InputTable.Text(spark, schema, cursors), names);
  }

  /** The start and the end of each file that has rows. */
  private List<Probed> probe() {
    int count = listing.files().size();
    int size = count > MANY_FILES ? SAMPLE_AMONG_MANY : SAMPLE;
    int searched = Math.max(size, SEARCHED_FOR_ENCODING / count);
    long budget =
        workbooks ? Long.MAX_VALUE : Math.min(UNPACKED_ON_DRIVER, 4 * UNPACKED_ON_DRIVER / count);
    if (workbooks) {
      Workbook.checkSize(listing);
    }
    List<Probed> files = new ArrayList<>();
    for (Probed file :
        listing.probe(
            data -> {
              Sample sample =
                  workbooks
                      ? Workbook.sample(data, context)
                      : CsvSampler.sample(TextFile.of(data, searched, context), size, context);
              return new Probed(sample, Footer.of(sample, budget, context));
            })) {
      Header header = file.sample().header();
      // A lone line that is not the header may be a row of data, and must not vanish.
      if (file.sample().hasRows() || (header.matches() == 0 && !header.equals(Header.NONE))) {
        files.add(file);
      } else {
        listing.noteEmpty(file.sample().file().file());
      }
    }
    if (files.stream().noneMatch(file -> file.sample().hasRows())) {
      throw listing.noRows();
    }
    return files;
  }
}
