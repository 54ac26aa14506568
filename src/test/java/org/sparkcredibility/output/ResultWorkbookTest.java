package org.sparkcredibility.output;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.CredibilityModel;
import org.sparkcredibility.Experience;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.Job;
import org.sparkcredibility.TestSpark;

class ResultWorkbookTest {
  private static final SparkSession SPARK = TestSpark.session();
  private static final List<String> ODD_KEYS =
      List.of(
          "007",
          "=1+1",
          "a\u0001b",
          "_x0041_",
          "_x005F_x0041_",
          "a\r\nb",
          "<b>&\"",
          "Zürich 🚗",
          "a  b");

  @TempDir Path folder;

  private Job job(Dataset<Row> rows, String... contract) {
    return Job.of(
            SPARK,
            "input.columns.loss=loss",
            "model.known={within-variance=3, between-variance=1}",
            "output.format=xlsx",
            "output.path=" + folder.resolve("result"))
        .with("input.table", rows)
        .with("input.columns.contract", contract);
  }

  private static Dataset<Row> keyed(List<String> keys) {
    return SPARK
        .createDataset(keys, Encoders.STRING())
        .selectExpr("value as k", "length(value) / 7 as loss");
  }

  private ReadableWorkbook workbook() throws IOException {
    return new ReadableWorkbook(
        folder.resolve("result/result.xlsx").toFile(), new ReadingOptions(true, false));
  }

  @Test
  void ourOwnReaderGetsEveryKeyAndDigitBack() {
    job(keyed(ODD_KEYS), "k").run("fit", warning -> {});
    Dataset<Row> stored = SPARK.read().parquet(folder.resolve("result/premiums").toString());

    Experience sheet =
        Experience.read(SPARK, folder.resolve("result/result.xlsx").toString(), "k")
            .with("sheet", "premiums")
            .withLoss("premium");
    try (CredibilityModel read = job(stored, "k").credibility().fit(sheet)) {
      TestSpark.assertSameTable(
          stored.selectExpr("k", "premium as mean"), read.premiums().select("k", "mean"));
    }
    assertThat(stored.collectAsList())
        .extracting(row -> row.getString(0))
        .containsExactlyInAnyOrderElementsOf(ODD_KEYS);
  }

  @Test
  void cellsHaveTheirTypesAndTheSummaryItsWarnings() throws IOException {
    Dataset<Row> rows =
        SPARK
            .range(2500)
            .selectExpr(
                "id",
                "id + 9007199254740993 as long_id",
                "date'2025-03-01' as day",
                "date'1899-01-01' as early",
                "12.50 as code",
                "'=A1' as text",
                "id % 7 * 100 as loss");
    job(rows, "id", "long_id", "day", "early", "code", "text")
        .with("model.contamination", 0.1)
        .run("fit", warning -> {});

    try (ReadableWorkbook workbook = workbook();
        var zip = new java.util.zip.ZipFile(folder.resolve("result/result.xlsx").toFile())) {
      var cells = workbook.findSheet("premiums").orElseThrow().read().get(0);
      assertThat(zip.getInputStream(zip.getEntry("xl/worksheets/sheet2.xml")))
          .asString(UTF_8)
          .contains("<dimension ref=\"A1:%c2501\"/>".formatted('A' + cells.getCellCount() - 1));
      assertThat(workbook.getSheets().map(Sheet::getName))
          .startsWith("summary", "premiums", "parameters");
      assertThat(workbook.getFirstSheet().read().stream().map(row -> row.getCellText(0)))
          .anyMatch(line -> line.contains("2,500 contracts"))
          .anyMatch(line -> line.contains("model.contamination has no effect"));
      assertThat(workbook.getFirstSheet().read())
          .anyMatch(
              row ->
                  row.getCellText(0).equals("collective mean")
                      && row.getCell(1).getType() == CellType.NUMBER);
      assertThat(workbook.getSheets().map(Sheet::getName)).endsWith("iteration");
      assertThat(zip.getInputStream(zip.getEntry("xl/worksheets/sheet2.xml")))
          .asString(UTF_8)
          .contains("<autoFilter ref=\"A1:%c2501\"".formatted('A' + cells.getCellCount() - 1));
      var sheet = workbook.findSheet("premiums").orElseThrow().read();
      assertThat(sheet).hasSize(2501);
      List<Cell> last = sheet.get(2500).getCells(0, 6);
      assertThat(last)
          .extracting(Cell::getType)
          .containsExactly(
              CellType.NUMBER,
              CellType.STRING,
              CellType.NUMBER,
              CellType.STRING,
              CellType.NUMBER,
              CellType.STRING);
      assertThat(last)
          .extracting(Cell::getText)
          .contains("2499", "9007199254743492", "1899-01-01", "12.50", "=A1");
      assertThat(last.get(2).asDate()).isEqualTo("2025-03-01T00:00");
      assertThat(last.get(2).getDataFormatString()).isEqualTo("yyyy-mm-dd");
    }
  }

  @Test
  void whatASheetCannotHoldIsRefusedAndNothingIsWritten() {
    // Without known variances these single rows could not be fitted, so the refusal comes before
    // the fit.
    Job contracts =
        job(SPARK.range(1 << 20).selectExpr("id", "1 as loss"), "id").with("model.known", null);
    Job book =
        job(keyed(List.of()), "k")
            .with("renewal.table", SPARK.range(1 << 20).selectExpr("'a' as k"));

    Map.of(
            "the table premiums has more than the 1,048,575 rows", contracts,
            "the table rates has more than", book,
            "'k' of the table premiums has a text of 32,768 characters",
                job(keyed(List.of("a", "b".repeat(32_768))), "k"))
        .forEach(
            (words, job) ->
                assertThatThrownBy(() -> job.run("fit", warning -> {}))
                    .isInstanceOf(InvalidJobException.class)
                    .hasMessageContaining(words));
    assertThat(folder).isEmptyDirectory();
  }

  @ParameterizedTest
  @CsvSource({
    "backtest, jobs/hachemeister.conf, backtest.models.plain.method=buhlmann-straub, ranking",
    "solve, jobs/papers/gisler-1980-example-2.conf, output.format=xlsx, premiums",
    "simulate, simulate.contracts=3, simulate.periods=2, truth"
  })
  void everyCommandWritesOne(String command, String job, String setting, String table)
      throws IOException {
    String printed =
        Job.of(SPARK, job, setting, "output.format=xlsx", "output.path=" + folder.resolve("result"))
            .run(command, warning -> {});

    try (ReadableWorkbook workbook = workbook()) {
      assertThat(workbook.findSheet(table).orElseThrow().read())
          .hasSize(
              1 + (int) SPARK.read().parquet(folder.resolve("result/" + table).toString()).count());
      assertThat(workbook.getFirstSheet().read().stream().map(row -> row.getCellText(0)))
          .anyMatch(
              text -> text.length() > 30 && printed.contains(text) && !text.startsWith("Read "));
    }
  }
}
