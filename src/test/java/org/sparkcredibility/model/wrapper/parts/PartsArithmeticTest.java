package org.sparkcredibility.model.wrapper.parts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.run.fit.InMemoryFit.near;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.run.fit.InMemoryFit;

/** Models in parts, against plain fits and against arithmetic done by hand. */
class PartsArithmeticTest {
  private static final String COLUMNS = "input.columns { contract = k, period = t, volume = p }\n";
  private static final String WITH_LOSS = COLUMNS + "input.columns.loss = x\n";
  private static final String CLAIMS = "claims.columns { contract = k, period = t, amount = c }\n";
  private static final String MANUAL = "input.columns.manual-rate = m\n";
  private static final String ROWS =
      "k,t,p,n,x,use a,1,10,2,60,car a,2,10,0,0,car b,1,20,6,300,van b,2,20,4,120,van c,1,10,1,50,car c,2,30,3,30,car";

  /** Both parts charge their means. */
  private static final String FLAT =
      WITH_LOSS + "model { known.between-variance = 0, parts { f.loss = n, s.per = f } }\n";

  private static double[] credibilities(InMemoryFit fit) {
    return fit.prices().stream().mapToDouble(Price::credibility).toArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method = evolutionary",
        "method = trimmed-ratios",
        "tariff.factors = [use], index.growth = 0.1"
      })
  void aSinglePartIsThePlainFitAlsoWhenItIsStored(String model) {
    double[] plain = InMemoryFit.of(ROWS, WITH_LOSS + "model { " + model + " }").premiums();
    InMemoryFit part = InMemoryFit.of(ROWS, WITH_LOSS + "model.parts.all { " + model + " }");
    near(part.premiums(), plain);
    near(part.stored().premiums(), plain);
  }

  @Test
  void layersAddUpToTheClaims() {
    InMemoryFit fit =
        InMemoryFit.of(
            "k,t,p a,1,2 a,2,2 b,1,5",
            "k,t,c a,1,4 a,2,30 a,2,70 b,1,50",
            COLUMNS
                + CLAIMS
                + "model { method = table, table { from = [0], credibility = [1] }, parts { low.up-to = 10, middle { above = 10, up-to = 50 }, top.above = 50 } }");
    near(fit.premiums(), 104 / 4.0, 10);
    near(fit.column("middle_premium"), (20 + 40) / 4.0, 8);
    near(
        fit.histories().stream().mapToDouble(history -> fit.seen(history).mean()).toArray(),
        26,
        10);
    near(fit.column("parts", "share"), 34 / 154.0, 100 / 154.0, 20 / 154.0);
  }

  @Test
  void twoLayersAreTheWorkersCompensationFormula() {
    double expected = 50_000;
    double ballast = 20_000;
    double weight = 0.2;
    String plan =
        "model { known { k-unit = expected, within-variance = 1 }, parts { primary { up-to = 5000, known { collective-mean = 0.3, k = %s } }, excess { above = 5000, known { collective-mean = 0.7, k = %s } } } }"
            .formatted(ballast, (expected + ballast) / weight - expected);
    near(
        InMemoryFit.of(
                "k,t,p,m a,1,10000,2 a,2,15000,2",
                "k,t,c a,1,3000 a,1,45000 a,2,9000",
                COLUMNS + CLAIMS + MANUAL + plan)
            .premiums(),
        2
            * (13_000 + weight * 44_000 + (1 - weight) * 0.7 * expected + ballast)
            / (expected + ballast));
  }

  @Test
  void aPartsOwnManualRateMakesThatFormulaRightForEveryClass() {
    // E = 50,000 for both, of which 30% and 45% are primary; b has two classes. B = 20,000, W =
    // 0.2.
    InMemoryFit fit =
        InMemoryFit.of(
            "k,t,p,d,e a,1,20000,0.3,0.7 a,2,30000,0.3,0.7 b,1,25000,0.5,0.5 b,1,25000,0.4,0.6",
            "k,t,c a,1,3000 a,1,45000 b,1,9000",
            COLUMNS
                + CLAIMS
                + "model { known { k-unit = volume, collective-mean = 1, within-variance = 1 }, parts { primary { up-to = 5000, manual-rate = d, known.k = 20000 }, excess { above = 5000, manual-rate = e, known.k = 300000 } } }");
    double[] expected = {
      (8000 + 0.2 * 40_000 + 0.8 * 35_000 + 20_000) / 70_000,
      (5000 + 0.2 * 4000 + 0.8 * 27_500 + 20_000) / 70_000
    };
    near(fit.premiums(), expected);
    near(fit.stored().premiums(), expected);
    near(fit.column("tariff_rate"), 1, 1);
  }

  @Test
  void aSpreadExcessLoadsEveryContractInProportion() {
    String job =
        COLUMNS
            + CLAIMS
            + "model { method = table, table { from = [0], credibility = [1] }, parts.low { up-to = 10, spread = true } }\n";
    String rows = "k,t,p a,1,2 a,2,2 b,1,5";
    String claims = "k,t,c a,1,4 a,2,30 a,2,70 b,1,50";
    InMemoryFit fit = InMemoryFit.of(rows, claims, job);
    near(fit.stored().premiums(), 24 / 4.0 * 154 / 34, 10 / 5.0 * 154 / 34);
    near(fit.column("parts", "spread"), 154 / 34.0);
    assertThat(fit.totals().balance()).isCloseTo(1, within(1e-12));
    assertThat(fit.warnings()).doesNotContain("The parts measure");
    assertThatThrownBy(() -> InMemoryFit.of(rows, claims, job + "model.parts.top.above = 50"))
        .hasMessageContaining("charged twice");
    assertThatThrownBy(() -> InMemoryFit.of(rows, claims, job + "model.parts.low.up-to = null"))
        .hasMessageContaining("needs up-to");
  }

  @Test
  void aManualRateDevelopmentAndTrendEachEnterAProductOnce() {
    double mean = 560 / 100.0;
    near(InMemoryFit.of(ROWS, FLAT).premiums(), mean, mean, mean);
    InMemoryFit developed = InMemoryFit.of(ROWS, FLAT + "adjust.tail = 2");
    near(developed.premiums(), 2 * mean, 2 * mean, 2 * mean);
    near(developed.column("s_premium"), 35, 35, 35);
    double trended = (410 * 4 + 150 * 2) / 100.0;
    InMemoryFit grown = InMemoryFit.of(ROWS, FLAT + "adjust.trend = 1");
    near(grown.premiums(), trended, trended, trended);
    near(grown.column("f_premium"), 0.16, 0.16, 0.16);
    near(
        InMemoryFit.of(
                ROWS.replace("use", "m").replace("van", "6").replace("car", "2"), FLAT + MANUAL)
            .premiums(),
        2 * 560 / 360.0,
        6 * 560 / 360.0,
        2 * 560 / 360.0);
  }

  @Test
  void aStatedGrowthGoesToTheAmountsAlone() {
    InMemoryFit fit = InMemoryFit.of(ROWS, FLAT + "model.index.growth = 0.2");
    near(
        fit.premiums(), InMemoryFit.of(ROWS, FLAT + "model.parts.s.index.growth = 0.2").premiums());
    near(fit.column("f_premium"), 0.16, 0.16, 0.16);
  }

  @Test
  void aThinPartChargesItsSegmentsMeanAndStopsNoOther() {
    InMemoryFit fit =
        InMemoryFit.of(
            "k,t,p,n,x,line a,1,1,1,10,x a,2,1,0,0,x b,1,1,3,90,x b,2,1,0,0,x c,1,1,0,0,y c,2,1,0,0,y d,1,1,0,0,y",
            WITH_LOSS
                + "input.segments = [line], model.parts { f { loss = n, known.between-variance = 0 }, s.per = f }");
    assertThat(fit.warnings()).contains("line = x: Part s: Too thin");
    near(fit.premiums(), 25, 25, 0, 0);
  }

  @Test
  void aThinPartTakesOnlyItsShareOfTheManualRate() {
    String rows = "k,t,p,n,x,m a,1,10,2,60,8 b,1,30,6,300,8";
    near(
        InMemoryFit.of(rows, WITH_LOSS + MANUAL + "model.parts { f.loss = n, s.per = f }")
            .premiums(),
        9,
        9);
    String perils =
        "model.parts { one { loss = n, known.collective-mean = 0.25 }, two { loss = x, known.collective-mean = 0.75 } }";
    near(InMemoryFit.of(rows, COLUMNS + MANUAL + perils).premiums(), 8, 8);
  }

  @Test
  void aLevelWithoutClaimsHasTheMeanSeverity() {
    InMemoryFit fit =
        InMemoryFit.of(
            ROWS + " d,1,10,0,0,bus d,2,10,0,0,bus", FLAT + "model.tariff.factors = [use]");
    assertThat(fit.column("s_premium")[3]).isCloseTo(35, within(1e-9));
    assertThat(fit.prices().get(3).status()).isEqualTo("too-thin");
    near(fit.stored().premiums(), fit.premiums());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "parts { f.loss = n, s.per = f }",
        "parts { f.loss = n, s.per = f }, tariff.factors = [use]",
        "tariff.factors = [use]"
      })
  void theOnlyContractOfASegmentIsNotOk(String model) {
    String rows =
        ROWS.replace("use", "use,line").replace("car", "car,x").replace("van", "van,x")
            + " d,1,10,1,5,bus,y d,2,10,1,9,bus,y";
    InMemoryFit fit =
        InMemoryFit.of(rows, WITH_LOSS + "input.segments = [line], model { " + model + " }");
    for (InMemoryFit priced : List.of(fit, fit.stored())) {
      assertThat(priced.prices())
          .extracting(Price::status)
          .containsExactly("ok", "ok", "ok", "too-thin");
    }
  }

  @Test
  void aPoissonVarianceForAmountsDrawsAWarning() {
    assertThat(
            InMemoryFit.of(
                    ROWS + " a,3,10,1,9000,car",
                    WITH_LOSS + "model { within = poisson, parts { f.loss = n, s.per = f } }")
                .warnings())
        .contains("Part s: model.within = poisson")
        .doesNotContain("Part f: model.within");
  }

  @Test
  void aTableStepsAndItsComplementBalances() {
    // The volumes are 20, 40 and 40, and the means 3, 10.5 and 2.
    double complement = (20 * 3 + 20 * 10.5 + 20 * 2) / 60;
    String table =
        WITH_LOSS
            + "model { method = table, table { from = [21, 40], credibility = [0.1, 0.5] } }\n";
    near(
        InMemoryFit.of(ROWS, table).premiums(),
        complement,
        (10.5 + complement) / 2,
        (2 + complement) / 2);
    near(
        credibilities(
            InMemoryFit.of(ROWS, table + "model.table { basis = expected, from = [100, 300] }")),
        0.1,
        0.1,
        0.1);
  }

  @Test
  void limitedFluctuationEarnsItsCredibilityFromCounts() {
    near(
        credibilities(
            InMemoryFit.of(
                ROWS,
                WITH_LOSS
                    + "adjust.trend = 0.5, model { method = limited-fluctuation, limited-fluctuation { counts = n, standard = 8 } }")),
        0.5,
        1,
        Math.sqrt(0.5));
  }

  @Test
  void aGapBetweenLayersDrawsAWarning() {
    assertThat(
            InMemoryFit.of(
                    ROWS,
                    "k,t,c a,1,7",
                    COLUMNS + CLAIMS + "model.parts { low.up-to = 5, top.above = 9 }")
                .warnings())
        .contains("low and top", "from 5 to 9");
  }
}
