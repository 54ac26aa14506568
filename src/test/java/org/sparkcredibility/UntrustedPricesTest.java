package org.sparkcredibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.model.Examples;

/** Ordinary data on which a price would be far off, or would deserve a second look. */
class UntrustedPricesTest {
  private static final Credibility HALF =
      Credibility.buhlmannStraub()
          .withKnownCollectiveMean(1)
          .withKnownWithinVariance(1)
          .withKnownBetweenVariance(1);

  private static Dataset<Row> sql(String query) {
    return TestSpark.session().sql(query);
  }

  /** Eight contracts with a ratio of about 1, in each of so many periods t. */
  private static Experience panel(int periods, String period) {
    return Portfolios.experience(
        sql(
            "select contract, %s period, 10 volume, 9 + contract / 4 + (contract + t) %% 3 / 5 loss from (select id %% 8 contract, int(id div 8) t from range(%d))"
                .formatted(period, 8 * periods)));
  }

  private static double firstPremium(CredibilityModel model) {
    try (model) {
      return Portfolios.number(model.premiums().first(), "premium");
    }
  }

  private static String warnings(CredibilityModel model) {
    try (model) {
      return String.join("\n", model.warnings());
    }
  }

  @ParameterizedTest
  @CsvSource({"12, evolutionary", "4, evolutionary", "12, regression"})
  void codesAcrossTheEndOfAYearPriceAsPlainNumbersDo(int parts, String method) {
    Credibility model =
        method.equals("regression")
            ? Credibility.of(method)
            : Credibility.of(method).withIndexGrowth(0.01);
    String code = "202401 + 100 * (t div %d) + t %% %d".formatted(parts, parts);
    try (CredibilityModel coded = model.fit(panel(parts, code));
        CredibilityModel plain = model.fit(panel(parts, "t"))) {
      Examples.close(
          firstPremium(coded.scorer().score(panel(parts + 1, code))),
          firstPremium(plain.scorer().score(panel(parts + 1, "t"))),
          1e-9);
    }
  }

  @Test
  void soTheyDoInABacktest() {
    Backtest backtest = Backtest.of(Map.of("grown", HALF.withIndexGrowth(0.01))).withPeriods(1);
    try (BacktestResult coded = backtest.run(panel(13, "if(t = 12, 202501, 202401 + t)"));
        BacktestResult plain = backtest.run(panel(13, "t"))) {
      Examples.close(
          Portfolios.number(coded.scores().where("model = 'grown'").first(), "actual_to_expected"),
          Portfolios.number(plain.scores().where("model = 'grown'").first(), "actual_to_expected"),
          1e-9);
    }
  }

  @Test
  void policyYearsThatStartInDifferentMonthsNeedAPeriodLength() {
    Experience staggered = panel(4, "make_date(2021 + t, if(contract < 4, 1, 4), 1)");
    Credibility grown = HALF.withIndexGrowth(0.05);
    assertThat(warnings(HALF.withIndex(Credibility.Index.WALK).fit(staggered)))
        .contains("input.period-length");
    assertThatThrownBy(() -> grown.fit(staggered))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("input.period-length");
    try (CredibilityModel yearly = grown.fit(staggered.withPeriodLength("year"))) {
      double expected = firstPremium(grown.fit(panel(4, "2021 + t")));
      Examples.close(firstPremium(yearly.scorer().score(staggered)), expected, 1e-12);
    }
  }

  @Test
  void noObservationIsLostAmongVeryManyNamedPeriods() {
    Experience daily =
        Portfolios.experience(
            sql(
                "select id % 2 contract, concat('Day ', 1 + id div 2) period, 1 volume, id % 7 loss from range(50000)"));
    try (CredibilityModel model = Credibility.of("limited-translation").fit(daily)) {
      assertThat(model.premiums().select("periods", "volume").collectAsList())
          .containsOnly(Portfolios.row(25_000L, 25_000.0));
    }
  }

  @Test
  void premiumsFarFromTheLossesAreNamedUnlessATrendExplainsThem() {
    assertThat(
            warnings(
                HALF.withKnownBetweenVariance(0).withKnownCollectiveMean(2).fit(panel(3, "t"))))
        .contains("80% to 125%", "premiums of 480 for losses of 241.8");
    assertThat(warnings(HALF.withIndexGrowth(0.3).fit(panel(3, "t"))))
        .doesNotContain("80% to 125%");
  }

  @Test
  void aPremiumThatOneLossDecidesIsNamed() {
    Experience rows =
        Portfolios.experience(
            sql(
                "select * from values (1, 1, 1, 1), (2, 1, 1, 4000) as t(contract, period, volume, loss)"));
    assertThat(warnings(HALF.fit(rows)))
        .contains("ten times", "contract = 2: 2,000.5 against 1, from a loss of 4,000");
  }

  @Test
  void claimsNeedNoPeriodsIfTheInputHasNone() {
    Experience rows =
        Experience.of(
                sql("select * from values (1, 1), (1, 2), (2, 1) as t(policy, volume)"), "policy")
            .withVolume("volume")
            .withClaims(SingleClaims.of(sql("select 1 policy, 19 amount"), "amount", "policy"));
    Examples.close(firstPremium(HALF.fit(rows)), (19 + 1) / 4.0, 1e-12);
  }

  @Test
  void aBacktestOfEveryMethodKeepsTheErrorsOfItsSettings() {
    assertThatThrownBy(
            () -> Backtest.ofEveryMethod(HALF.withFactors("use").withCredibleFactors("use")))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("named twice");
    assertThatThrownBy(
            () ->
                Backtest.ofEveryMethod(
                    Credibility.buhlmannStraub().with("bayes.likelihood", "poisson")))
        .hasMessageContaining("bayes.shape");
  }

  @Test
  void aRenewalGoesOnWhereTheTotalIsOutOfReachAndNamesWhatIsOdd() {
    Experience rows =
        Experience.of(
                sql("select * from values ('a', 'x', 1), ('b', 'y', 1) as t(policy, line, loss)"),
                "policy")
            .withLoss("loss")
            .withSegments("line");
    Dataset<Row> book =
        sql(
            "select * from values ('a', 'x', 9d), ('n', 'x', null), ('B', 'y', 0.1), ('m', 'y', null) as t(policy, line, pays)");
    try (CredibilityModel fitted = HALF.fit(rows);
        CredibilityModel renewed =
            fitted.renew(
                Renewal.of(book, "policy")
                    .withCurrentRate("pays")
                    .withMaxIncrease(0.2)
                    .withMaxDecrease(0.1))) {
      assertThat(
              renewed
                  .tables()
                  .get("rates")
                  .selectExpr("policy", "round(rate, 9)", "limit")
                  .collectAsList())
          .containsExactly(
              Portfolios.row("a", 8.1, "max-decrease"),
              Portfolios.row("n", 1.0, null),
              Portfolios.row("B", 0.12, "max-increase"),
              Portfolios.row("m", 1.88, null));
      assertThat(String.join("\n", renewed.warnings()))
          .contains(
              "out of reach in segment line = x",
              "1.88 in segment line = y",
              "policy = B against line = y, policy = b");
    }
  }

  @Test
  void skippedRowsAreAccountedForInMoneyToo() {
    Experience rows =
        Portfolios.experience(
            sql(
                "select * from values (1, 1, 4, '23'), (1, 2, 0, '1200'), (2, null, 3, '1077'), (2, 2, 5, 'x') as t(contract, period, volume, loss)"));
    assertThat(warnings(HALF.fit(rows.withInvalidRowsSkipped())))
        .contains(
            "losses of 2,277 out of 2,300", "a volume of 8 out of 12", "cannot be read in 1 row");
  }
}
