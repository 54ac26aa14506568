package org.sparkcredibility.run.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sparkcredibility.model.Examples.close;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Settings;

/** The job files of Marazzi's and Ammeter's papers give the figures printed there. */
class PaperJobsTest {
  // The row 2.2600 is misprinted as 2.2530.
  private static final String MIN =
      """
      1.4501 5.24 5.44 5.61 5.76 5.89 5.75 5.57 5.35 4.96 4.51 3.84
      1.5658 9.11 9.49 9.86 10.20 10.52 10.56 10.56 10.54 10.35 10.13 9.71
      1.6645 12.17 12.70 13.20 13.68 14.14 14.28 14.40 14.48 14.40 14.28 13.96
      1.7972 13.76 14.35 14.91 15.45 15.97 16.11 16.22 16.30 16.17 16.00 15.60
      1.9129 15.04 15.68 16.29 16.88 17.44 17.57 17.66 17.72 17.54 17.31 16.81
      2.0286 16.24 16.92 17.58 18.20 18.79 18.90 18.97 18.99 18.75 18.44 17.82
      2.1443 17.33 18.06 18.75 19.40 20.02 20.10 20.12 20.09 19.77 19.36 18.60
      2.2600 18.32 19.08 19.80 20.48 21.12 21.15 21.12 21.02 20.59 20.06 19.13
      2.3757 19.20 19.99 20.73 21.43 22.08 22.05 21.95 21.77 21.21 20.54 19.41
      2.4914 19.97 20.77 21.53 22.24 22.89 22.78 22.59 22.31 21.60 20.76 19.39
      2.6071 20.61 21.43 22.19 22.90 23.54 23.34 23.04 22.64 21.75 20.71 19.07
      """;
  private static final String CONTROL =
      """
      1.4501 14.08 13.72 13.35 12.99 12.63 12.04 11.46 10.88 10.20 9.53 8.76
      1.5658 16.66 16.50 16.34 16.18 16.01 15.55 15.08 14.61 14.02 13.43 12.70
      1.6645 18.86 18.87 18.88 18.89 18.90 18.54 18.17 17.80 17.28 16.75 16.07
      1.7972 19.17 19.27 19.36 19.46 19.56 19.22 18.88 18.54 18.03 17.51 16.81
      1.9129 19.44 19.61 19.78 19.96 20.13 19.81 19.50 19.19 18.68 18.17 17.45
      2.0286 19.72 19.96 20.21 20.45 20.70 20.41 20.12 19.84 19.33 18.83 18.10
      2.1443 19.99 20.31 20.63 20.95 21.26 21.01 20.75 20.49 19.99 19.49 18.75
      2.2600 20.26 20.65 21.05 21.44 21.83 21.60 21.37 21.13 20.64 20.15 19.39
      2.3757 20.53 21.00 21.47 21.94 22.40 22.20 21.99 21.78 21.29 20.81 20.04
      2.4914 20.81 21.35 21.89 22.43 22.97 22.79 22.61 22.43 21.95 21.47 20.68
      2.6071 21.08 21.69 22.31 22.93 23.54 23.39 23.23 23.08 22.60 22.13 21.33
      """;

  private static Map<String, SolvedTable> solve(String job, String overrides) {
    Config config =
        ConfigFactory.parseString(overrides)
            .withFallback(ConfigFactory.parseFile(new File("jobs/papers/" + job + ".conf")))
            .resolve();
    return Problems.solve(Settings.of(config.root(), String::valueOf)).stream()
        .collect(Collectors.toMap(SolvedTable::name, table -> table));
  }

  private static double[] column(SolvedTable table, String name) {
    int index = table.columns().indexOf(name);
    return table.rows().stream()
        .mapToDouble(row -> ((Number) row.get(index)).doubleValue())
        .toArray();
  }

  private static double[] cells(SolvedTable table) {
    return table.rows().stream().flatMap(List::stream).mapToDouble(cell -> (Double) cell).toArray();
  }

  private static void assertPrinted(double[] actual, double tolerance, String printed) {
    assertThat(actual)
        .containsExactly(
            Arrays.stream(printed.strip().split("\\s+")).mapToDouble(Double::parseDouble).toArray(),
            within(tolerance));
  }

  @Test
  void marazzi1976Programme() {
    assertPrinted(
        cells(solve("marazzi-1976-programme", "").get("sizes-programme")),
        0.01,
        """
        1.450 2.125 0 0.099 1.000 1.000 1.000
        1.664 3.658 0 0.667 0.667 0.667 0.667
        2.607 7.428 0 0.196 0.196 0.196 0.196
        """);
  }

  @Test
  void marazzi1976Game() {
    Map<String, SolvedTable> tables = solve("marazzi-1976-game", "");
    assertPrinted(cells(tables.get("min")), 0.02, MIN);
    assertPrinted(cells(tables.get("control")), 0.02, CONTROL);
    SolvedTable pair = tables.get("least-favourable");
    assertPrinted(column(pair, "count_mean"), 1e-6, "3.4");
    assertPrinted(column(pair, "size_mean"), 1e-3, "2.607");
    assertThat(pair.rows().get(0)).endsWith(true);
    assertPrinted(column(tables.get("rule"), "a"), 0.005, "0.34 0.34");
    assertPrinted(column(tables.get("rule"), "worst_case_risk"), 0.005, "23.54 23.54");
  }

  @Test
  void marazzi1990Table1AndFigure1() {
    Map<String, SolvedTable> tables = solve("marazzi-1990-table-1", "");
    SolvedTable analytical = tables.get("analytical");
    assertPrinted(
        column(analytical, "information"),
        0.002,
        ".671 .489 .354 .250 .169 .336 .244 .177 .125 .084");
    assertPrinted(
        column(analytical, "clean_risk"),
        0.002,
        ".110 .203 .293 .381 .472 .555 .602 .646 .691 .736");
    // The first is 1 + k², and misprinted as 2.230.
    assertPrinted(
        column(analytical, "greatest_risk"),
        0.002,
        "2.300 1.742 1.469 1.302 1.190 1.650 1.371 1.234 1.151 1.095");
    SolvedTable numerical = tables.get("numerical");
    assertPrinted(
        column(numerical, "information"),
        0.001,
        ".697 .520 .385 .279 .193 .340 .250 .182 .130 .088");
    assertPrinted(
        column(numerical, "clean_risk"),
        0.001,
        ".092 .176 .257 .340 .425 .552 .597 .640 .684 .728");
    assertPrinted(
        column(numerical, "contaminated_risk"),
        0.003,
        "2.194 1.698 1.447 1.294 1.190 1.633 1.364 1.231 1.149 1.095");

    // At the optimum no true mean has a greater risk than those that the contamination picks.
    close(
        StatUtils.max(column(tables.get("curves"), "numerical_risk")),
        column(numerical, "contaminated_risk")[0],
        1e-4);
    double[] risks = column(tables.get("curves"), "analytical_risk");
    assertThat(risks).isSorted();
    assertPrinted(new double[] {risks[0], risks[risks.length - 1]}, 0.001, ".110 2.300");
    close(StatUtils.sum(column(tables.get("least-favourable"), "mass")), 1, 1e-3);
  }

  @Test
  void boundedInfluenceIsTheMirrorImageInAnyUnit() {
    String job = "marazzi-1990-table-1";
    Map<String, SolvedTable> plain =
        solve(job, "solve.restricted-minimax { contamination = 0.1, between-variance = 3 }");
    Map<String, SolvedTable> mirror =
        solve(
            job,
            "solve.restricted-minimax { rule = bounded-influence, contamination = 0.1, within-variance = 300, between-variance = 100 }");
    for (String half : List.of("analytical", "numerical")) {
      close(
          column(mirror.get(half), "clean_risk")[0],
          100 * column(plain.get(half), "clean_risk")[0],
          1e-6);
    }
  }

  @Test
  void ammeter1980AgreesWithQuadrature() {
    double alpha = 0.7;
    double shape = 1.9 / alpha;
    double rate = 2 + Math.pow(0.5, alpha) + Math.pow(1.7, alpha) + Math.pow(0.9, alpha);
    double total = 0;
    double moment = 0;
    for (int i = 1; i < 5000; i++) {
      // Prior times likelihood, and the true mean, of theta.
      double theta = i / 100.0;
      double posterior = Math.pow(theta, 6 * shape) * Math.exp(-rate * theta);
      total += posterior;
      moment +=
          posterior * Gamma.gamma(2.9 / alpha) / Gamma.gamma(shape) * Math.pow(theta, -1 / alpha);
    }
    double[] premiums = column(solve("ammeter-1980-exact", "").get("premium"), "premium");
    close(premiums[3], moment / total, 1e-10);
    close(premiums[3], 0.86798186, 1e-8);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "ammeter-1980-exact | solve.problem = power-man | Did you mean 'power-mean'",
        "ammeter-1980-exact | solve.problem = minimax | needs solve.minimax.counts",
        "ammeter-1980-exact | solve.power-mean.observations = [1, -1] | power-mean.observations",
        "ammeter-1980-exact | solve.power-mean.gamma = 0.01 | for the collective mean to exist",
        "marazzi-1976-game | solve.minimax.grid = 2.5 | solve.minimax.grid",
        "marazzi-1990-table-1 | solve.restricted-minimax.contamination = 1 | below 1"
      })
  void aBadValueIsNamed(String job, String overrides, String words) {
    assertThatThrownBy(() -> solve(job, overrides))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining(words);
  }
}
