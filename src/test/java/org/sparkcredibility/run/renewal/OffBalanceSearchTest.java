package org.sparkcredibility.run.renewal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.InvalidJobException;

class OffBalanceSearchTest {
  /** Rows of volume, indicated rate and current rate. */
  private static double factor(RenewalRules rules, double[][] rows) {
    OffBalanceSearch search =
        new OffBalanceSearch(rules, sums(rules, OffBalanceSearch.FIRST, rows), "");
    for (int pass = 2; pass <= OffBalanceSearch.PASSES; pass++) {
      search.narrow(sums(rules, search.range(), rows));
    }
    return search.factor();
  }

  private static BreakPoints sums(RenewalRules rules, BreakPoints.Range range, double[][] rows) {
    BreakPoints[] parts = {new BreakPoints(rules, range), new BreakPoints(rules, range)};
    for (int i = 0; i < rows.length; i++) {
      parts[i % 2].add(rows[i][0], rows[i][1], rows[i][2]);
    }
    parts[0].merge(parts[1]);
    return parts[0];
  }

  /** CAS Exam 5, Fall 2013, question 9. */
  @Test
  void theExamsRelativitiesComeOut() {
    RenewalRules rules =
        new RenewalRules(new Expenses(1, 0), 0.25, null, null, null, null, null, 0.2, true, null);
    double[][] rows = {{195 / 0.85, 0.75, 0.85}, {475, 1, 1}, {330 / 1.3, 1.2, 1.3}};
    double factor = factor(rules, rows);
    double[] relativities =
        Stream.of(rows)
            .mapToDouble(
                row -> rules.rate(factor * row[1], row[2], row[0]) / rules.rate(factor, 1, 1))
            .toArray();
    assertThat(relativities).containsExactly(new double[] {0.7631, 1, 1.2210}, within(5e-5));
  }

  private static double direct(RenewalRules rules, double factor, double[] row) {
    double rate = factor * row[1];
    if (!Double.isNaN(row[2])) {
      rate =
          rules.maxIncrease() == null ? rate : Math.min(rate, row[2] * (1 + rules.maxIncrease()));
      rate =
          rules.maxDecrease() == null ? rate : Math.max(rate, row[2] * (1 - rules.maxDecrease()));
    }
    rate = rules.minimumPremium() == null ? rate : Math.max(rate, rules.minimumPremium() / row[0]);
    return rules.minimumRate() == null ? rate : Math.max(rate, rules.minimumRate());
  }

  @Test
  void theTargetIsMetWheneverItCanBeAndNoRateBreaksALimit() {
    SplittableRandom random = new SplittableRandom(15);
    int met = 0;
    int refused = 0;
    for (int trial = 0; trial < 600; trial++) {
      DoubleFunction<Double> maybe =
          most -> random.nextInt(3) == 0 ? null : random.nextDouble(most);
      RenewalRules rules =
          new RenewalRules(
              new Expenses(1, 0),
              maybe.apply(0.4),
              maybe.apply(0.4),
              maybe.apply(1),
              maybe.apply(0.5),
              null,
              null,
              random.nextBoolean() ? null : random.nextDouble(-0.3, 0.3),
              true,
              null);
      // Some books have all their breaks within a billionth of each other.
      double spread = trial % 4 == 0 ? 1e-9 : 1;
      double[][] rows = new double[1 + random.nextInt(300)][];
      Arrays.setAll(
          rows,
          i ->
              new double[] {
                Math.exp(random.nextDouble(-5, 5)),
                i == 7 ? 0 : Math.exp(spread * random.nextDouble(-1, 1)),
                i % 9 == 8 ? Double.NaN : Math.exp(spread * random.nextDouble(-1, 1))
              });
      List<double[]> counted =
          Stream.of(rows).filter(row -> rules.change() == null || !Double.isNaN(row[2])).toList();
      DoubleUnaryOperator total =
          factor -> counted.stream().mapToDouble(row -> row[0] * direct(rules, factor, row)).sum();
      double target =
          counted.stream()
              .mapToDouble(
                  row -> row[0] * (rules.change() == null ? row[1] : row[2] * (1 + rules.change())))
              .sum();
      if (total.applyAsDouble(0) > target || total.applyAsDouble(1e30) < target) {
        if (rules.change() == null) {
          assertThat(factor(rules, rows)).isEqualTo(1);
        } else {
          assertThatThrownBy(() -> factor(rules, rows))
              .isInstanceOf(InvalidJobException.class)
              .hasMessageContaining("out of reach");
        }
        refused++;
        continue;
      }
      double factor = factor(rules, rows);
      assertThat(total.applyAsDouble(factor)).isCloseTo(target, withinPercentage(1e-7));
      assertThat(List.of(rows))
          .allSatisfy(
              row ->
                  assertThat(rules.rate(factor * row[1], row[2], row[0]))
                      .isEqualTo(direct(rules, factor, row)));
      met++;
    }
    assertThat(met).isGreaterThan(300);
    assertThat(refused).isGreaterThan(30);
  }

  @Test
  void withoutLimitsTheRateIsTheIndicatedOne() {
    assertThat(
            factor(
                new RenewalRules(
                    new Expenses(1, 0), null, null, null, null, null, null, null, true, null),
                new double[][] {{0.1, 0.7, 3}, {0.3, 1.1, Double.NaN}}))
        .isEqualTo(1);
  }

  @Test
  void aTargetAtTheLimitTakesTheFactorNearestToOne() {
    double[][] rows = {{1, 1, 1}, {1, 2, 1}};
    assertThat(
            factor(
                new RenewalRules(
                    new Expenses(1, 0), 0.2, 0.1, null, null, null, null, 0.2, true, null),
                rows))
        .isCloseTo(1.2, within(1e-9));
    assertThat(
            factor(
                new RenewalRules(
                    new Expenses(1, 0), 0.2, 0.1, null, null, null, null, -0.1, true, null),
                rows))
        .isCloseTo(0.45, within(1e-9));
    assertThatThrownBy(
            () ->
                factor(
                    new RenewalRules(
                        new Expenses(1, 0), 0.2, 0.1, null, null, null, null, 0.3, true, null),
                    rows))
        .hasMessageContaining("from -0.1 to 0.2");
  }

  /** The first row is held at 1.1, so the second alone must make up 3.9 of the indicated 5. */
  @ParameterizedTest
  @CsvSource({", 3.9, ''", "0.1, 1.1, 2.8 less", "0, 1, 2.9 less"})
  void maxOffBalanceHoldsTheFactorAndSaysWhatIsMissing(
      Double leeway, double expected, String words) {
    RenewalRules rules =
        new RenewalRules(new Expenses(1, 0), 0.1, null, null, null, null, null, null, true, leeway);
    double[][] rows = {{1, 4, 1}, {1, 1, 10}};
    assertThat(factor(rules, rows)).isCloseTo(expected, within(1e-9));
    assertThat(
            new OffBalanceSearch(rules, sums(rules, OffBalanceSearch.FIRST, rows), "")
                .warning()
                .orElse(""))
        .contains(words);
  }
}
