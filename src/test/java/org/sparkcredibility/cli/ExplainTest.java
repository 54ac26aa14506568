package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sparkcredibility.Credibility;
import org.sparkcredibility.CredibilityModel;
import org.sparkcredibility.Experience;
import org.sparkcredibility.Renewal;
import org.sparkcredibility.TestSpark;
import org.sparkcredibility.text.Display;

/** The command explain, from a stored result to its page. */
class ExplainTest extends SmallJobs {
  private static final String SOURCES =
      """
      input {
        path = "%1$s/large-claims-exposure.csv"
        derive { use = "int(contract) %% 3", age = "(int(contract) + int(period)) %% 7", manual = "200 + int(contract)" }
        columns { contract = contract, period = period, volume = volume }
      }
      claims { path = "%1$s/large-claims.csv" }
      renewal {
        path = book.csv
        columns { volume = volume, current-rate = pays }
        loading = 1.3, max-increase = 0.1, max-decrease = 0.1, minimum-premium = 900
      }
      """
          .formatted(Path.of("jobs/data").toAbsolutePath());

  private static final String BOOK =
      "contract,period,volume,pays 1,6,10,150 1,7,200, 2,6,1, 3,6,10,900 999,6,100, 4,6,500,";
  private static final String TARIFF = "tariff { factors = [use], numeric = [age] }";

  static Stream<String> models() {
    return Stream.of(
        "model { method = trimmed-ratios, "
            + TARIFF
            + " }, adjust { trend = 0.05, development { 5 = 1.4 }, on-level { 1 = 1.1 } }",
        "model.parts { frequency { count = true, within = poisson, %s }, severity { per = frequency, up-to = 25000, tariff.factors = [use] }, excess { above = 25000, known.between-variance = 0 } }"
            .formatted(TARIFF));
  }

  @ParameterizedTest
  @MethodSource("models")
  void theWorksheetAndAQuoteBothGiveTheStoredRates(String model) throws IOException {
    write("book.csv", BOOK);
    String job =
        Files.writeString(folder.resolve("job.conf"), SOURCES + model + "\noutput.path = fit")
            .toString();
    Invocation.succeeding("fit", job);
    Path fit = folder.resolve("fit");
    List<Row> rates = Invocation.parquet(fit, "rates");

    Invocation run = Invocation.succeeding("explain", job, "explain.contracts=[1, 2, 3, 4, 999]");
    assertThat(run.err()).doesNotContain("was stored with");
    assertThat(
            run.out()
                .lines()
                .filter(line -> line.matches("  rate(, held at .*)? = .*"))
                .map(line -> line.replaceFirst(".* = ", "")))
        .containsExactlyInAnyOrderElementsOf(
            rates.stream().map(row -> Display.of(row.<Double>getAs("rate"))).toList());

    Map<String, Double> products = new HashMap<>();
    for (Row step : Invocation.parquet(folder.resolve("fit-explained"), "worksheet")) {
      if (step.getAs("book_row") != null) {
        Double factor = step.getAs("factor");
        products.merge(
            step.getAs("contract") + " " + step.getAs("book_row"),
            factor == null ? step.<Double>getAs("amount") : factor,
            (one, other) -> one * other);
      }
    }
    near(
        products.values().stream().mapToDouble(Double::doubleValue).sorted().toArray(),
        rates.stream().mapToDouble(row -> row.<Double>getAs("rate")).sorted().toArray());

    result = folder.resolve("quote");
    Invocation.succeeding(
        "score",
        "score.model=" + fit,
        "renewal.path=" + folder.resolve("book.csv"),
        "renewal.off-balance=stored",
        "output.path=" + result);
    for (String column : List.of("rate", "tariff_rate", "experience_factor", "credibility")) {
      near(
          column("rates", column),
          rates.stream().mapToDouble(row -> row.<Double>getAs(column)).toArray());
    }
  }

  private static final String ROWS = "g,k,t,v,l x,<b>,1,1,4 x,<b>,2,3,4 x,007,1,1,0 y,007,1,2,2";
  private static final String KNOWN =
      """
      input { segments = g, columns { contract = k, period = t, volume = v, loss = l } }
      model.known { collective-mean = 1, within-variance = 2, between-variance = 1 }
      """;

  private Invocation explain(Path model, String contracts) {
    return Invocation.of(
        "explain",
        "score.model=" + model,
        "explain.contracts=" + contracts,
        "output.path=" + folder.resolve("page"));
  }

  @Test
  void itStartsFromEachPeriodAsGivenAndNeedsOnlyTheResult() throws IOException {
    run("fit", ROWS, KNOWN + "adjust { development { 2 = 1.5 }, on-level { 1 = 2 }, trend = 1 }");
    String text = explain(result, "[\"<b>\"]").out().replaceAll(" +", " ");

    assertThat(text)
        .contains(
            "For g = x, k = <b>, the premium is 4.33333.",
            "\n 1 1 4 1.0 2 4 2 16 8\n 2 3 4 1.5 1 2 2 8 4\n all 4 8 4 24 6\n")
        .endsWith("= 4.33333\n");
    assertThat(folder.resolve("page/report.html"))
        .content()
        .contains("k &#x3D; &lt;b&gt;")
        .doesNotContain("<b>");
    assertThat(explain(result, "007").out()).contains("For g = x, k = 007", "For g = y, k = 007");
    assertThat(explain(result, "[[y, 007]]").out())
        .contains("For g = y")
        .doesNotContain("For g = x");
  }

  @Test
  void changedDataDrawsAWarningAndAnUnknownContractItsNearestKeys() throws IOException {
    run("fit", ROWS, KNOWN);
    write("rows.csv", ROWS.replace("y,007,1,2,2", "y,007,1,2,6"));
    assertThat(explain(result, "007").err())
        .contains("not the premium that the result was stored with", "g = y, k = 007: 2 against 1")
        .doesNotContain("g = x");

    Invocation unknown = explain(result, "[07, 007]");
    assertThat(unknown.status()).isEqualTo(2);
    assertThat(unknown.err()).contains("'07'; the nearest keys are '007', '<b>'");
    assertThat(explain(result, "[[a, b, c]]").err()).contains("identified by [k]");
    assertThat(explain(result, "[]").status()).isEqualTo(2);
  }

  @Test
  void itFollowsTheResultThatTheJobMadeAndWarnsOfAnyOtherWayToTheSameRate() throws IOException {
    write("book.csv", "g,k,r x,007,0.1 y,007,5");
    String job =
        KNOWN
            + "renewal { path = book.csv, columns.current-rate = r, max-increase = 0, rebalance = false, loading = 2 }\n";
    run("fit", ROWS, job);
    String[] explain = {
      "explain",
      folder.resolve("job.conf").toString(),
      "explain.contracts=[[x, 007]]",
      "score.model=" + result
    };
    assertThat(
            Invocation.succeeding(
                    ArrayUtils.addAll(
                        explain, "renewal.loading=3", "output.path=" + folder.resolve("page")))
                .err())
        .contains(
            "not the indicated rate that the result was stored with",
            "renewal.loading is 3, and was 2");

    explain[2] = "explain.contracts=[[y, 007]]";
    String[] scoring = {
      explain[1], explain[3], "renewal.off-balance=1.5", "output.path=" + folder.resolve("scored")
    };
    Invocation.succeeding(ArrayUtils.insert(0, scoring, "score"));
    Invocation scored = Invocation.succeeding(ArrayUtils.add(explain, scoring[3]));
    assertThat(scored.out()).endsWith("rate = 3\n");
    assertThat(scored.err()).doesNotContain("was stored with");
  }

  @Test
  void aFittedModelExplainsItselfAndSaysWhyThereIsNoPrice() {
    SparkSession spark = TestSpark.session();
    Experience experience =
        Experience.of(
                spark.sql(
                    "select * from values (1, 'a', 1d), (1, 'a', 3d), (2, 'b', 6d), (2, 'b', 8d) as t(k, f, l)"),
                "k")
            .withLoss("l");
    Renewal book =
        Renewal.of(spark.sql("select * from values ('1', 'b'), ('1', 'c') as t(k, f)"))
            .withLoading(2);
    try (CredibilityModel model =
            Credibility.buhlmannStraub()
                .withFactors("f")
                .withKnownBetweenVariance(0)
                .fit(experience);
        CredibilityModel renewed = model.renew(book)) {
      assertThat(model.explain(1).text()).endsWith(" = 2 × 1 = 2\n");
      assertThat(renewed.explain(1).text())
          .contains("the rates are 14 and none (status unknown-level)", "There is no rate");
      assertThat(model.report()).contains("actual over expected");
    }
  }

  @Test
  void itHoldsNothingOfAnotherCustomerAndReplacesNoModel() throws IOException {
    Invocation fit =
        run("fit", ROWS + " x,Other,1,1,9876 x,Other,2,-1,5", KNOWN + "input.on-invalid = skip");
    assertThat(fit.err()).contains("Other", "9,876");
    Path page = folder.resolve("page");
    Path formulae = page.resolve("tariffs.json");
    FileUtils.copyDirectory(result.toFile(), page.toFile());
    Files.writeString(formulae, "edited");
    Invocation run = explain(result, "007");
    assertThat(formulae).hasContent("edited");
    assertThat(run.err()).contains("warnings of its own");
    assertThat(
            run.out()
                + run.err()
                + Files.readString(folder.resolve("page-explained/report.html"))
                + Files.readString(folder.resolve("page-explained/model.json")))
        .doesNotContain("Other", "9,876");
  }
}
