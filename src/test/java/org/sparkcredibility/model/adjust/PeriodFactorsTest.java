package org.sparkcredibility.model.adjust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sparkcredibility.run.fit.InMemoryFit.near;

import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.model.PeriodTotals;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.run.fit.InMemoryFit;

/** On-level factors, trends, and the warning about undeveloped losses. */
class PeriodFactorsTest {
  private static final Map<String, Double> CHANGES =
      Map.of("2021-07-01", 0.05, "2022-01-01", 0.1, "2023-04-01", -0.01);

  private static double[] factors(double term) {
    return IntStream.rangeClosed(2021, 2024)
        .mapToDouble(year -> new RateHistory(CHANGES, term).factor(Period.of(year)))
        .toArray();
  }

  /**
   * The figures are those of parallelogram_olf in the Python package chainladder 0.10.1, by months.
   */
  @Test
  void onLevelFactorsAreThoseOfChainladder() {
    near(
        factors(12),
        1.1363478260869564,
        1.0430558722919043,
        0.9927922281416484,
        0.9996844430419692);
    near(factors(6), 1.1293333333333337, 1.0130232558139534, 0.9949748743718594, 1);
    assertThatThrownBy(() -> new RateHistory(CHANGES, 12).factor(Period.of(3)))
        .hasMessageContaining("calendar");
  }

  @Test
  void eachTermTakesTheLevelOfItsFirstDay() {
    InMemoryFit fit =
        InMemoryFit.of(
            "k,t,from,to,p,x a,1,2021-06-30,2021-06-30,1,1 a,1,2021-07-01,2022-06-30,2,1",
            "input.columns { contract = k, period = t, starts = from, ends = to, volume = p, loss = x }, adjust.rate-changes { 2021-07-01 = 0.5 }, model.known { collective-mean = 1, within-variance = 1, between-variance = 1 }");
    near(fit.premiums(), (2 + 1) / (1.5 + 2 + 1));
  }

  @Test
  void aTrendTakesTheNearestRateBeforeEachPeriod() {
    Trend trend = new Trend(new TreeMap<>(Map.of(-2.0, 0.1, 0.0, 0.21)));
    near(
        new double[] {trend.between(-3, 0.5), trend.between(1, -1)},
        1.1 * 1.1 * 1.1 * 1.1,
        1 / (1.1 * 1.21));
  }

  @Test
  void aSteadyFallLooksUndeveloped() {
    assertThat(immaturity(0.88, 0.65, 0.56, 0.48, 0.43, 0.42, 0.38)).isPresent();
    assertThat(immaturity(0.88, 0.65, 0.56, 0.48, 0.41, 0.42, 0.38)).isEmpty();
  }

  private static OptionalDouble immaturity(double... ratios) {
    TriangleCopy rows = new TriangleCopy();
    IntStream.range(0, ratios.length).forEach(t -> rows.add(Period.of(t), 0, 1, ratios[t]));
    PeriodTotals totals = new PeriodTotals(Immaturity.PERIODS);
    totals.add(rows.history());
    return Immaturity.of(totals, 1);
  }
}
