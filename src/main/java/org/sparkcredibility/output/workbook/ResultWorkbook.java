package org.sparkcredibility.output.workbook;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.spark.sql.types.StructField;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.dhatim.fastexcel.reader.CellAddress;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.output.Product;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.text.Display;

/** A summary, and a sheet for each table. Only a few rows are in memory at a time. */
public final class ResultWorkbook {
  public static final String FILE = "result.xlsx";

  /** The most rows of a table: a sheet's, less the header. */
  private static final long MOST_ROWS = Worksheet.MAX_ROWS - 1;

  /** The sheets that people look for first; the others follow. */
  private static final List<String> FIRST =
      List.of("ranking", "premiums", "rates", "rate-changes", "changes", "parameters");

  /** The sheets that show how an estimate came about, which come last. */
  private static final Set<String> DIAGNOSTICS =
      Set.of("estimators", "iteration", "trimming-curve");

  private static final Pattern SHEET = Pattern.compile("xl/worksheets/sheet(\\d+)\\.xml");

  /** A sheet's dimension stands within so many bytes of its start. */
  private static final int HEAD_BYTES = 4096;

  private static final int COMPRESSION = 4;
  private static final int ROWS_IN_MEMORY = 1000;
  private static final String INSTEAD = "Nothing was written; set output.format to parquet or csv.";

  private ResultWorkbook() {}

  /** Refuses a table of so many rows if it does not fit on a sheet. */
  public static void requireRoom(String table, long rows) {
    if (rows > MOST_ROWS) {
      throw new InvalidJobException(
          "output.format is xlsx, but the table %s has more than the %s that a sheet can hold. %s"
              .formatted(table, Display.count(MOST_ROWS, "row"), INSTEAD));
    }
  }

  /**
   * Writes the workbook, and leaves the stream open.
   *
   * @param rows gives those of a table, and is asked twice
   * @throws InvalidJobException if a table or a text is too long
   */
  public static void write(
      OutputStream out,
      SummarySheet summary,
      Map<String, Sheet> sheets,
      Map<String, ResultTable> tables,
      BiFunction<String, ResultTable, Iterator<@Nullable Object[]>> rows)
      throws IOException {
    Map<String, List<SheetColumn>> columns = new HashMap<>();
    tables.forEach(
        (name, table) -> columns.put(name, survey(name, table, rows.apply(name, table))));
    List<String> names =
        Stream.concat(FIRST.stream().filter(tables::containsKey), tables.keySet().stream())
            .distinct()
            .sorted(Comparator.comparing(DIAGNOSTICS::contains))
            .toList();
    Path draft = Files.createTempFile("credibility-", ".xlsx");
    try (OutputStream file = new BufferedOutputStream(Files.newOutputStream(draft))) {
      Workbook workbook = new Workbook(file, Product.NAME, null);
      workbook.setCompressionLevel(Deflater.BEST_SPEED);
      List<String> lastCells = new ArrayList<>();
      lastCells.add(summary.write(workbook.newWorksheet("summary")));
      for (Map.Entry<String, Sheet> own : sheets.entrySet()) {
        Worksheet sheet = workbook.newWorksheet(own.getKey());
        SummarySheet.printAcrossOnePage(sheet);
        lastCells.add(own.getValue().write(sheet));
        sheet.finish();
      }
      for (String name : names) {
        lastCells.add(
            write(
                workbook.newWorksheet(name),
                Objects.requireNonNull(columns.get(name)),
                rows.apply(name, Objects.requireNonNull(tables.get(name)))));
      }
      workbook.finish();
      file.flush();
      copyWithDimensions(draft, lastCells, out);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /**
   * fastexcel declares that every sheet ends at A1, and readers that stream, such as openpyxl in
   * read-only mode, believe it. This copies a workbook with each sheet's true last cell.
   */
  private static void copyWithDimensions(Path draft, List<String> lastCells, OutputStream out)
      throws IOException {
    try (ZipFile parts = new ZipFile(draft.toFile());
        ZipOutputStream copy =
            new ZipOutputStream(new BufferedOutputStream(CloseShieldOutputStream.wrap(out)))) {
      copy.setLevel(COMPRESSION);
      for (ZipEntry part : parts.stream().toList()) {
        copy.putNextEntry(new ZipEntry(part.getName()));
        try (InputStream in = parts.getInputStream(part)) {
          Matcher sheet = SHEET.matcher(part.getName());
          if (sheet.matches()) {
            String last = lastCells.get(Integer.parseInt(sheet.group(1)) - 1);
            String head = new String(in.readNBytes(HEAD_BYTES), ISO_8859_1);
            copy.write(
                head.replace("<dimension ref=\"A1\"", "<dimension ref=\"A1:" + last + "\"")
                    .getBytes(ISO_8859_1));
          }
          in.transferTo(copy);
        }
      }
    }
  }

  private static List<SheetColumn> survey(
      String name, ResultTable table, Iterator<@Nullable Object[]> rows) {
    StructField[] fields = table.schema().fields();
    List<SheetColumn> columns =
        IntStream.range(0, fields.length)
            .mapToObj(
                i -> new SheetColumn(fields[i], table.fields().get(i).type() == Field.Type.KEY))
            .toList();
    for (long count = 1; rows.hasNext(); count++) {
      requireRoom(name, count);
      @Nullable Object[] row = rows.next();
      for (int i = 0; i < row.length; i++) {
        Object cell = row[i];
        if (cell != null) {
          columns.get(i).see(cell);
        }
      }
    }
    for (SheetColumn column : columns) {
      if (column.longestText() > SheetText.LONGEST) {
        throw new InvalidJobException(
            "output.format is xlsx, but the column '%s' of the table %s has a text of %s, and a cell holds %s. %s"
                .formatted(
                    column.name(),
                    name,
                    Display.count(column.longestText(), "character"),
                    Display.count(SheetText.LONGEST, "character"),
                    INSTEAD));
      }
    }
    return columns;
  }

  /** Writes a table's sheet, and returns the address of its last cell. */
  private static String write(
      Worksheet sheet, List<SheetColumn> columns, Iterator<@Nullable Object[]> rows)
      throws IOException {
    for (int i = 0; i < columns.size(); i++) {
      SheetColumn column = columns.get(i);
      sheet.width(i, column.width());
      SheetText.put(sheet, 0, i, column.name());
      column.aligned(sheet.style(0, i)).bold().fillColor("E7ECF2").set();
    }
    sheet.freezePane(0, 1);
    sheet.repeatRows(0);
    SummarySheet.printAcrossOnePage(sheet);
    int last = 0;
    while (rows.hasNext()) {
      int first = last + 1;
      while (rows.hasNext() && last + 1 - first < ROWS_IN_MEMORY) {
        @Nullable Object[] row = rows.next();
        last++;
        for (int i = 0; i < row.length; i++) {
          Object cell = row[i];
          if (cell != null) {
            columns.get(i).put(sheet, last, i, cell);
          }
        }
      }
      for (int i = 0; i < columns.size(); i++) {
        SheetColumn column = columns.get(i);
        column.aligned(sheet.range(first, i, last, i).style()).format(column.format()).set();
      }
      sheet.flush();
    }
    sheet.setAutoFilter(0, 0, last, columns.size() - 1);
    sheet.finish();
    return new CellAddress(last, columns.size() - 1).toString();
  }
}
