package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The results that were stored in format 3 still open, and give the prices that they gave. */
class FormatThreeTest {
  private static final String FORMAT_3 = "src/test/resources/format-3/";

  @ParameterizedTest
  @CsvSource({"parts, experience, 36", "curves, experience, 36", "adjusted, triangle, 12"})
  void aModelStillGivesItsPremiums(String name, String rows, int contracts) {
    SparkSession spark = TestSpark.session();
    Scorer scorer = Scorer.load(spark, FORMAT_3 + name);
    try (CredibilityModel scored = scorer.score(Experience.read(spark, FORMAT_3 + rows + ".csv"))) {
      assertSame(scorer.tables().get("premiums"), scored.premiums(), contracts);
    }
  }

  @Test
  void aRenewalIsQuotedAtItsRates() {
    Scorer scorer = Scorer.load(TestSpark.session(), FORMAT_3 + "renewal");
    try (Quotation quotes =
        scorer.quote(Renewal.read(FORMAT_3 + "book.csv").with("off-balance", "stored"))) {
      assertSame(scorer.tables().get("rates"), quotes.tables().get("rates"), 12);
    }
  }

  private static void assertSame(Dataset<Row> stored, Dataset<Row> today, int count) {
    List<Row> then = stored.collectAsList();
    List<Row> now = today.collectAsList();
    assertThat(now).hasSize(count).hasSameSizeAs(then);
    for (int row = 0; row < count; row++) {
      for (String column : stored.columns()) {
        Object expected = then.get(row).getAs(column);
        Object found = now.get(row).getAs(column);
        if (expected instanceof Double figure) {
          assertThat((Double) found).as(column).isCloseTo(figure, within(1e-12 * Math.abs(figure)));
        } else {
          assertThat(found).as(column).isEqualTo(expected);
        }
      }
    }
  }
}
