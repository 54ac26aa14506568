package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Quotes agree with the renewal that they follow, with the experience or without it. */
class QuoteTest extends SmallJobs {
  private static final String ROWS = "k,t,v,l a,1,1,4 a,2,1,4 b,1,1,0 b,2,1,0 c,1,1,1 c,2,1,1";

  /** With z = 0.5, the premiums are 2.5, 0.5 and 1. */
  private static final String JOB =
      """
      input.columns { contract = k, period = t, volume = v, loss = l }
      model.known { collective-mean = 1, within-variance = 2, between-variance = 1 }
      renewal { path = book.csv, columns { volume = v, current-rate = r }, loading = 2, max-increase = 0.25 }
      """;

  private static final String BOOK = "k,v,r,broker a,1,2,x b,1,1,x c,2,4,y d,1,,";

  /**
   * Indicated: 5 + 1 + 2 × 2 + 2 = 12. The limits hold a at 2.5 and b at 1.25, which leaves 8.25
   * for 6.
   */
  private static final double FACTOR = 8.25 / 6;

  private Path fit(String more) throws IOException {
    write("book.csv", BOOK);
    Invocation run = run("fit", ROWS, JOB + more);
    assertThat(run.status()).as(run.err()).isZero();
    return result;
  }

  private Invocation quote(Path model, String book, String... more) throws IOException {
    write("one.csv", book);
    result = folder.resolve("quote");
    return Invocation.of(
        ArrayUtils.addAll(
            new String[] {
              "score",
              "score.model=" + model,
              "renewal.path=" + folder.resolve("one.csv"),
              "output.path=" + result
            },
            more));
  }

  @Test
  void oneCustomerPaysTheBooksRateWithTheStoredFactor() throws IOException {
    String one =
        "score.model = \""
            + fit("")
            + "\"\ninput.where = \"k = 'c'\"\nrenewal.where = \"k = 'c'\"\n";
    assertThat(run("score", ROWS, JOB + one).err())
        .contains("1 against 1.375", "renewal.off-balance = stored");
    near(column("rates", "rate"), 2);

    assertThat(run("score", ROWS, JOB + one + "renewal.off-balance = stored").err())
        .doesNotContain("differs");
    near(column("rates", "rate"), 2 * FACTOR);
    near(column("parameters", "off_balance"), FACTOR);

    assertThat(
            run(
                    "score",
                    ROWS,
                    JOB + one + "renewal { off-balance = stored, loading = 1, change = 0.1 }")
                .err())
        .contains("renewal.loading is 1, and was 2", "renewal.change has no effect");
    run("score", ROWS, JOB + one + "renewal.off-balance = 1.1");
    near(column("rates", "rate"), 2.2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv"})
  void aStoredResultQuotesByItsOwnRulesWithoutTheExperience(String format) throws IOException {
    Path model = Files.move(fit("output.format = " + format), folder.resolve("h[1]"));
    Files.delete(folder.resolve("rows.csv"));
    Invocation run = quote(model, "k,v,r a,1,2 c,1,4 e,1,", "renewal.off-balance=stored");
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).contains("New business: 1 row", "Not in the book: 1 contract");
    near(column("rates", "rate"), 2.5, 2 * FACTOR, 2 * FACTOR);
    near(column("rates", "credibility"), 0.5, 0.5, 0);

    assertThat(
            quote(model, "k,size a,1", "renewal.off-balance=stored", "renewal.columns.volume=size")
                .err())
        .contains("renewal.max-increase cannot hold a book without current rates");
    near(column("rates", "rate"), 5 * FACTOR);
  }

  @Test
  void aQuoteDerivesItsColumnsAsTheStoredBookDid() throws IOException {
    write("book.csv", "k,v,m a,1,1");
    String job =
        "input { derive.m = 1, columns { contract = k, period = t, volume = v, loss = l, manual-rate = m } }\n";
    run(
        "fit",
        ROWS,
        job
            + "model.known { collective-mean = 1, within-variance = 2, between-variance = 1 }\nrenewal { path = book.csv, derive.m = \"3 * m\" }");
    Path model = result;
    quote(model, "k,size,m b,1,2", "renewal.columns.volume=size", "renewal.off-balance=stored");
    near(column("rates", "rate"), 3 * 2 * 0.5);
    assertThat(
            quote(model, "k,m b,2", "renewal.derive.m=4 * m", "renewal.off-balance=stored").err())
        .contains("renewal.derive.m is '4 * m', and was '3 * m'");
  }

  @Test
  void whereTheTotalIsOutOfReachADecreaseStaysADecrease() throws IOException {
    write("book.csv", "k,v,r a,1,1 b,1,1.6 c,1,0.01");
    assertThat(run("fit", ROWS, JOB + "renewal.minimum-rate = 0.5").err())
        .contains(
            "out of reach",
            "5.25 less than the target of 8",
            "A minimum raises 1 row",
            "k = c: +4,900");
    near(column("rates", "rate"), 1.25, 1, 0.5);
    assertThat(result.resolve("report.html")).content().contains("past max-increase");
    quote(result, "k,v,r b,1,1.6", "renewal.off-balance=stored");
    near(column("rates", "rate"), 1);
  }

  @Test
  void aDamagedTableOfPremiumsPricesNothing() throws IOException {
    Path model = fit("");
    Path part = model.resolve("premiums/part-00000.parquet");
    byte[] whole = Files.readAllBytes(part);
    byte[] flipped = whole.clone();
    flipped[whole.length / 8] ^= 16;
    for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, whole.length / 2))) {
      Files.write(part, damaged);
      Invocation run = quote(model, BOOK);
      assertThat(run.status()).isEqualTo(2);
      assertThat(run.err()).contains("premiums/", "damaged");
    }
  }

  /** Such a result has no checksum of its table. */
  @ParameterizedTest
  @CsvSource({
    "(?m)^(a.F02.*)\\R, '', 'it has 35 contracts, but was stored with 36'",
    "experience_factor, other, lacks the figures of the column experience_factor"
  })
  void norDoesOneOfFormatThree(String found, String replacement, String words) throws IOException {
    Path model = folder.resolve("model");
    FileUtils.copyDirectory(
        Path.of("src/test/resources/format-3/renewal").toFile(), model.toFile());
    Path part = model.resolve("premiums/part-00000.csv");
    Files.writeString(part, Files.readString(part).replaceFirst(found, replacement));
    Invocation run = quote(model, "fleet,line,use,age,volume,current F00,a,own,30,1,100");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains(words);
  }

  @Test
  void whatCannotBeQuotedIsRefused() throws IOException {
    write("book.csv", BOOK);
    assertThat(run("fit", ROWS, JOB + "renewal.off-balance = stored").err())
        .contains("needs score.model to be a result that has rates");
    assertThat(run("fit", ROWS, JOB + "renewal.off-balance = last").err())
        .contains("renewal.off-balance");

    Path model = fit("output.format = csv");
    Path part = model.resolve("premiums/part-00000.csv");
    Files.writeString(
        part,
        Files.readString(part).replaceFirst("\nb,2,2.0,0.0,0.5,0.5", "\nb,2,2.0,0.0,0.5,half"));
    Invocation run = quote(model, BOOK);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("do not have the checksum");
  }

  @Test
  void premiumsThatWereTrendedOnAreNotQuotedBesideTheFitsPriceOfNewBusiness() throws IOException {
    Path model = fit("adjust.trend = 0.1");
    run("score", ROWS + " a,3,1,1", JOB + "score.model = \"" + model + "\"");
    Invocation run = quote(result, BOOK);
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("for a later period");
  }

  @Test
  void theChangeIsSummedByEachColumn() throws IOException {
    write("book.csv", BOOK.replace("b,1,1,x", "b,1,1.01,x"));
    assertThat(run("fit", ROWS, JOB).err())
        .contains("into an increase in 1 row", "renewal.max-off-balance");
    fit("renewal.by = [Broker, k]");
    List<Row> rows = Invocation.parquet(result, "rate-changes");
    assertThat(rows)
        .extracting(row -> row.getString(0) + "=" + row.getString(1))
        .containsExactly("Broker=x", "Broker=y", "Broker=null", "k=a", "k=b", "k=c", "k=d");
    double lost = 6 * FACTOR - 3.75;
    near(
        column("rate-changes", "lost_to_limits"),
        lost,
        0,
        0,
        5 * FACTOR - 2.5,
        FACTOR - 1.25,
        0,
        0);
    near(
        column("rate-changes", "premium_amount"),
        3.75,
        4 * FACTOR,
        2 * FACTOR,
        2.5,
        1.25,
        4 * FACTOR,
        2 * FACTOR);
    assertThat(rows.subList(0, 3))
        .extracting(row -> row.<Double>getAs("change"))
        .containsExactly(0.25, FACTOR / 2 - 1, null);
    assertThat(result.resolve("report.html"))
        .content()
        .contains("The change by Broker", "(blank)", "+25.0%");
    assertThat(
            run(
                    "fit",
                    ROWS,
                    JOB + "renewal { keep = [Broker], by = [broker, K], where = \"v > 0\" }")
                .status())
        .isZero();
    assertThat(run("fit", ROWS, JOB + "renewal.by = [agent]").err())
        .contains("renewal.by", "agent");
  }

  @Test
  void aColumnThatIsSpelledInTwoWaysIsReadOnce() throws IOException {
    fit("renewal { keep = [K, V], where = \"v > 0\" }");
    assertThat(Invocation.parquet(result, "rates"))
        .extracting(row -> row.getAs("k") + "")
        .containsExactly("a", "b", "c", "d");
  }
}
