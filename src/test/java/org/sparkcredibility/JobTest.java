package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The API can do what the command line can. */
class JobTest {
  /** Hachemeister's five states, from R's actuar with the unbiased estimator. */
  private static final double[] UNBIASED = {2055.165, 1523.706, 1793.444, 1442.967, 1603.285};

  private static final Credibility METHOD =
      Credibility.buhlmannStraub().with("between", "unbiased");
  private final SparkSession spark = TestSpark.session();
  @TempDir Path folder;

  private static double[] column(Dataset<Row> table, String name) {
    return table.select(name).collectAsList().stream()
        .mapToDouble(row -> row.getDouble(0))
        .toArray();
  }

  @Test
  void aJobFileRunsAndItsModelScoresWithTheColumnsOfTheFit() {
    List<String> warnings = new ArrayList<>();
    String summary =
        Job.of(spark, "jobs/hachemeister.conf", "model.between=unbiased")
            .with("model.contamination", 0.1)
            .with("output.path", folder + "/result")
            .run("fit", warnings::add);

    assertThat(summary).contains("2,055.17", "Result: ");
    assertThat(warnings).singleElement().asString().contains("contamination");
    try (CredibilityModel scored =
        Scorer.load(spark, folder + "/result")
            .score(Experience.read(spark, "jobs/data/hachemeister.csv"))) {
      assertThat(column(scored.premiums(), "premium")).containsExactly(UNBIASED, within(0.001));
    }
  }

  @Test
  void pathsAreReadInTheirDialectAndTheClaimsAndTheBookInherit() throws IOException {
    Path input =
        Files.writeString(
            folder.resolve("in.csv"),
            "id;year;size\na;1;1,5\na;2;2,5\nb;1;1,0\nb;2;1,0\nTotal;;6,0\n");
    Path claims =
        Files.writeString(
            folder.resolve("claims.csv"), "id,year,paid\na,1,3\na,2,9\nb,2,1\nb,3,50\n");
    Path book = Files.writeString(folder.resolve("book.csv"), "id,size\na,2\nb,-1\n");
    Experience experience =
        Experience.read(spark, input.toString(), "id")
            .with("columns", Map.of("period", "year", "volume", "size"))
            .withClaims(SingleClaims.read(claims.toString(), "paid"))
            .withInvalidRowsSkipped();

    try (CredibilityModel model = METHOD.fit(experience);
        CredibilityModel renewed =
            model.renew(Renewal.read(book.toString()).with("columns.volume", "size"))) {
      assertThat(column(model.premiums(), "mean")).containsExactly(3, 0.5);
      assertThat(model.warnings().get(0)).containsIgnoringCase("total");
      assertThat(renewed.rejected().select("source").collectAsList())
          .extracting(row -> row.getString(0))
          .containsExactlyInAnyOrder("claims", "renewal");
    }
  }

  @Test
  void aDatasetMayBeWideAndFiltered() {
    Dataset<Row> rows =
        spark.sql("select * from values ('a', 1, 3), ('b', 5, 9), ('c', 0, 0) as t(id, r1, r2)");

    try (CredibilityModel model =
        METHOD.fit(Experience.of(rows, "id").with("wide.ratios", "r*").with("where", "id < 'c'"))) {
      assertThat(column(model.premiums(), "mean")).containsExactly(2, 7);
    }
  }

  @Test
  void aKeyMayTakeAMapWholeOrEntryByEntry() {
    Job job = Job.of(spark, "input.options.a=1").with("input.options.b", 2);

    assertThat(job.get("input.options")).isEqualTo(Map.of("a", "1", "b", 2));
    assertThat(job.with("input.options", Map.of("c.d", 3)).get("input.options"))
        .isEqualTo(Map.of("c.d", 3));
    assertThatThrownBy(() -> job.renewal().with("max-increse", 1))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("'max-increase'");
  }
}
