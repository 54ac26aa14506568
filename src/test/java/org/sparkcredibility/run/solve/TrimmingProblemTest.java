package org.sparkcredibility.run.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.File;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Settings;

class TrimmingProblemTest {

  private static List<SolvedTable> solve(Config job) {
    return Problems.solve(Settings.of(job.root(), String::valueOf));
  }

  private static List<SolvedTable> solve(String file) {
    return solve(ConfigFactory.parseFile(new File(file)));
  }

  private static List<SolvedTable> solveText(String problem) {
    return solve(
        ConfigFactory.parseString("solve.problem = trimming, solve.trimming {" + problem + "}"));
  }

  private static double cell(SolvedTable table, int row, String column) {
    return (Double) table.rows().get(row).get(table.columns().indexOf(column));
  }

  /** Gisler (1980), section 2.3, to more digits than printed; 0.45972 is misprinted as 0.4579. */
  @ParameterizedTest
  @CsvSource({
    "1, 0, 4.88889, 0.30000, 0.92917, 0.93750",
    "1, 1, 4.95013, 0.58857, 0.61470, 0.62500",
    "1, 2, 5.00498, 0.72616, 0.45972, 0.46875",
    "2, 0, 4.83156, 0.40393, 1.68482, 2.12776",
    "2, 1, 4.89392, 0.79375, 1.11730, 1.90288",
    "2, 2, 4.95020, 0.97982, 0.83671, 1.72100"
  })
  void reproducesBothExamples(
      int example, int row, double point, double factor, double error, double untrimmed) {
    SolvedTable table = solve("jobs/papers/gisler-1980-example-" + example + ".conf").get(0);
    assertThat(cell(table, row, "trimming_point")).isCloseTo(point, within(6e-6));
    assertThat(cell(table, row, "factor")).isCloseTo(factor, within(6e-6));
    assertThat(cell(table, row, "squared_error")).isCloseTo(error, within(6e-6));
    assertThat(cell(table, row, "untrimmed_squared_error")).isCloseTo(untrimmed, within(6e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 3.504, 2.775, 2.782",
    "1, 5.512, 3.540, 3.259",
    "2, 5.934, 5.364, 5.286",
    "3, 4.138, 5.364, 5.439"
  })
  void reproducesTheFourContracts(int row, double untrimmed, double trimmed, double posterior) {
    SolvedTable table = solve("jobs/papers/gisler-1980-example-2.conf").get(1);
    assertThat(cell(table, row, "untrimmed")).isCloseTo(untrimmed, within(1e-3));
    assertThat(cell(table, row, "trimmed")).isCloseTo(trimmed, within(1e-3));
    assertThat(cell(table, row, "posterior_mean")).isCloseTo(posterior, within(1e-3));
  }

  @Test
  void claimsOfOneSizeDistributionAreBestCounted() {
    // Only frequencies differ, so the count is sufficient: z = P 0.25 / (P 0.25 + 1.5) at P = 6.
    List<SolvedTable> tables =
        solveText(
            """
            of = claims, values = [1, 11], sizes = 6
            classes = [{probability = 0.5, frequency = 1, probabilities = [0.9, 0.1]}
                       {probability = 0.5, frequency = 2, probabilities = [0.9, 0.1]}]
            contracts = [{volume = 1, observations = [11]}]
            """);
    assertThat(cell(tables.get(0), 0, "trimming_point")).isEqualTo(1);
    assertThat(cell(tables.get(0), 0, "factor")).isCloseTo(2 * 0.5, within(1e-12));
    double odds = 2 * Math.exp(-2) / Math.exp(-1);
    assertThat(cell(tables.get(1), 0, "posterior_mean"))
        .isCloseTo((2 + 4 * odds) / (1 + odds), within(1e-12));
  }

  /** E min(Y, cap)^k for a lognormal Y of sigma 1.4. */
  private static double limitedMoment(int k, double median, double cap) {
    double sigma = 1.4;
    NormalDistribution normal = new NormalDistribution();
    double z = Math.log(cap / median) / sigma;
    return Math.pow(median, k)
            * Math.exp(k * k * sigma * sigma / 2)
            * normal.cumulativeProbability(z - k * sigma)
        + Math.pow(cap, k) * normal.cumulativeProbability(-z);
  }

  @Test
  void discretisedLognormalsAgreeWithTheirLimitedMoments() {
    DoubleUnaryOperator gap =
        cap -> 0.1 * limitedMoment(1, 4000, cap) - 0.08 * limitedMoment(1, 2000, cap);
    DoubleUnaryOperator error =
        cap -> {
          double within =
              0.7 * 0.08 * limitedMoment(2, 2000, cap) + 0.3 * 0.1 * limitedMoment(2, 4000, cap);
          double between = 0.21 * Math.pow(gap.applyAsDouble(cap), 2);
          return 0.21 * Math.pow(gap.applyAsDouble(1e15), 2) * within / (100 * between + within);
        };
    double least =
        IntStream.range(0, 2000)
            .mapToDouble(i -> error.applyAsDouble(100 * Math.pow(1.005, i)))
            .min()
            .orElseThrow();
    SolvedTable table = solve("jobs/known-claims.conf").get(0);
    assertThat(cell(table, 1, "squared_error")).isCloseTo(least, withinPercentage(0.05));
    assertThat(error.applyAsDouble(cell(table, 1, "trimming_point")))
        .isCloseTo(least, withinPercentage(0.01));
  }

  @Test
  void refusesProbabilitiesThatDoNotAddUpAndObservationsThatCannotOccur() {
    String start = "values = [1, 2], sizes = 1, classes = [{probability = 1, probabilities = ";
    assertThatThrownBy(() -> solveText(start + "[0.5, 0.6]}]"))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("add up to 1");
    assertThatThrownBy(() -> solveText(start + "[0.5, 0.5]}], contracts = [{observations = [3]}]"))
        .hasMessageContaining("no class can give");
  }

  @Test
  void roundedProbabilitiesAreNoSignal() {
    String problem =
        "values = [1, 2, 10], sizes = 1, classes = [{probability = 0.5, probabilities = [%1$s, %1$s, %1$s]}, {probability = 0.5, probabilities = [0.25, 0.35, 0.4]}]";
    assertThat(cell(solveText(problem.formatted("0.3333333")).get(0), 0, "squared_error"))
        .isCloseTo(
            cell(solveText(problem.formatted(1 / 3.0)).get(0), 0, "squared_error"), within(1e-9));
  }
}
