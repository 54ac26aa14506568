package org.sparkcredibility.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.junit.jupiter.api.io.TempDir;
import org.sparkcredibility.TestSpark;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.time.PeriodText;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.NumberParser;

/** A job on files in a temporary folder, with the key k, the period t and the number x. */
abstract class SourceFixture {
  static final JobColumn KEY = new JobColumn(Table.INPUT, Role.CONTRACT, "k");
  static final JobColumn PERIOD = new JobColumn(Table.INPUT, Role.PERIOD, "t");
  static final JobColumn NUMBER = new JobColumn(Table.INPUT, Role.VOLUME, "x");

  @TempDir Path folder;
  List<JobColumn> columns = List.of(KEY, PERIOD, NUMBER);
  Map<String, String> options = Map.of();
  Notation notation = Notation.AUTO;
  String format = "auto";
  String scheme = "";
  String where;
  String sheet;
  String encoding;
  Map<String, String> derive = Map.of();
  Wide wide;
  List<String> warnings;

  SourceSpec spec(String name) {
    return spec("path", scheme + folder + "/" + name);
  }

  SourceSpec spec(String location, String value) {
    Settings input =
        Settings.NONE
            .under("input")
            .with(location, value)
            .with("format", format)
            .with("options", options)
            .with("where", where)
            .with("sheet", sheet)
            .with("encoding", encoding);
    input = input.with("derive", derive);
    return new SourceSpec(
        input, wide, notation, columns, SourceSpec.of(input, columns, Map.of()).expressions());
  }

  void write(String name, byte[] bytes) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), bytes);
  }

  void write(String name, String text) throws IOException {
    write(name, text.getBytes(UTF_8));
  }

  static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  List<String> csv(String text) throws IOException {
    write("data.csv", text);
    return read("data.csv");
  }

  /** Each row as its parsed cells with spaces between them, or as "!" and its fault. */
  List<String> read(String name) {
    Source source = Sources.open(TestSpark.session(), spec(name));
    warnings = source.warnings();
    return show(source);
  }

  static List<String> show(Source source) {
    return dataset(source).collectAsList().stream().map(SourceFixture::show).toList();
  }

  private static String show(Row row) {
    List<String> cells = new ArrayList<>();
    for (StructField field : row.schema().fields()) {
      Object value = row.getAs(field.name());
      if (field.name().equals(InputTable.FAULT)) {
        if (value != null) {
          return "!" + value.toString().replaceFirst("^a row (of \\S+ )?", "");
        }
      } else if (value instanceof String text && field.name().matches("x|wide_v.*")) {
        cells.add("" + NumberParser.parse(text.getBytes(UTF_8), Columns.notation(field)));
      } else if (value instanceof String text && field.name().equals("t")) {
        cells.add(PeriodText.parse(text, Columns.notation(field)).label());
      } else {
        cells.add(String.valueOf(value));
      }
    }
    return String.join(" ", cells);
  }

  /** The cells as the validator gets them from the first task, each with its kind. */
  List<String> cells(String name) {
    InputTable.Text table = (InputTable.Text) Sources.open(TestSpark.session(), spec(name)).table();
    return table
        .cursors()
        .flatMap(
            cursor -> {
              List<String> seen = new ArrayList<>();
              while (cursor.advance()) {
                for (Cell cell : cursor.cells()) {
                  seen.add((cell.isText() ? "text " : "number ") + cell.text());
                }
              }
              return seen.iterator();
            })
        .collect();
  }

  static Dataset<Row> dataset(Source source) {
    return new RawTable(source.table(), List.of()).rows();
  }
}
