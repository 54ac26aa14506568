package org.sparkcredibility.model.wrapper.tariff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.wrapper.tariff.RatedRows.Line;
import org.sparkcredibility.model.wrapper.tariff.term.Tariff;

class JointVariancesTest {
  private static RatedRows nested(
      long seed, int levels, int contractsEach, double medianClaims, int makes) {
    Well19937c random = new Well19937c(seed);
    double[] towns = new GammaDistribution(random, 1 / 0.09, 0.09).sample(levels);
    double[] ofMakes =
        makes == 1 ? new double[] {1} : new GammaDistribution(random, 1 / 0.09, 0.09).sample(makes);
    double[] own = new GammaDistribution(random, 1 / 0.11, 0.11).sample(levels * contractsEach);
    List<Line> lines = new ArrayList<>();
    for (int j = 0; j < own.length; j++) {
      int make = random.nextInt(makes);
      double volume = medianClaims * Math.exp(0.8 * random.nextGaussian());
      int count =
          new PoissonDistribution(
                  random, volume * towns[j % levels] * ofMakes[make] * own[j], 1e-12, 10_000)
              .sample();
      lines.add(new Line(j, 1, "", "", "t" + j % levels, "m" + make, 0, volume, count));
    }
    return new RatedRows(lines);
  }

  /** The last has two factors that are too large for a dense inverse. */
  @ParameterizedTest
  @CsvSource({"90, 3, 9, 1, 20", "600, 3, 9, 1, 6", "600, 10, 0.9, 1, 6", "3000, 3, 9, 1500, 2"})
  void thinLevelsAreToldFromTheirContracts(
      int levels, int each, double claims, int makes, int portfolios) {
    List<Solution> fits =
        IntStream.range(0, portfolios)
            .mapToObj(
                seed ->
                    nested(seed, levels, each, claims, makes)
                        .fitOnly(
                            "tariff.credible",
                            makes == 1 ? List.of("town") : List.of("town", "make")))
            .toList();
    assertThat(fits).allMatch(Solution::converged);
    for (String factor : makes == 1 ? List.of("town") : List.of("town", "make")) {
      assertThat(
              fits.stream()
                  .mapToDouble(fit -> RatedRows.term(fit, factor).required("variance"))
                  .average()
                  .orElseThrow())
          .isCloseTo(0.09, withinPercentage(25));
    }
    assertThat(
            fits.stream()
                .mapToDouble(fit -> fit.parameters().required("contract_variance"))
                .average()
                .orElseThrow())
        .isCloseTo(0.11, withinPercentage(25));
  }

  /** Writes out the whole curvature, with a column for each contract, and inverts it. */
  @ParameterizedTest
  @CsvSource({"1, 12", "1.5, 12", "2, 12", "1.5, 110", "1, 110"})
  void theDefiningEquationsHoldAtTheAnswer(double p, int towns) {
    RatedRows drawn =
        RatedRows.simulate(220, towns, 1, 0.1)
            .map(
                line ->
                    line.with(
                        line.zone(),
                        line.use(),
                        21 + 24 * Math.floor((line.age() - 21) / 18),
                        line.loss()
                            * Math.pow(line.age() / 30, 2)
                            * (line.use().equals("trade") && line.age() > 50 ? 2 : 1)));
    // With many towns, factors that never change leave the towns out of the dense slots.
    RatedRows rows =
        towns < 100
            ? drawn
            : new RatedRows(
                drawn.lines().stream()
                    .filter(line -> line.period() == 1)
                    .map(
                        line ->
                            line.with(
                                line.zone(),
                                line.use(),
                                line.age(),
                                4 * line.loss() * RatedRows.townRelativity(line.town().hashCode())))
                    .toList());
    Solution fit =
        rows.fitOnly(
            "tariff.factors",
            List.of("use"),
            "tariff.credible",
            List.of("town"),
            "tariff.curves",
            List.of("age"),
            "tariff.interactions",
            List.of(List.of("use", "age")),
            "tariff.variance-power",
            p,
            "between",
            "tariff",
            "known.within-variance",
            1.5);
    double phi = 1.5;
    Tariff tariff = ((TariffFormula<?>) fit.formula()).tariff();
    List<TableRow> townRows = RatedRows.rows(fit, "town");
    List<Object> townNames = townRows.stream().map(row -> row.get("level")).toList();
    // The base rate, trade, two knots beside the first, the interaction, the towns, the contracts.
    int[] starts = {2, 4, 10, 10 + townNames.size(), 230 + townNames.size()};
    double[] b = new double[starts[4]];
    double[] ages =
        RatedRows.rows(fit, "age").stream()
            .mapToDouble(row -> Math.log(row.required("relativity")))
            .toArray();
    b[2] = ages[1] - ages[0];
    b[3] = ages[2] - ages[0];
    IntStream.range(0, 6)
        .forEach(
            i -> b[4 + i] = Math.log(RatedRows.rows(fit, "use:age").get(i).required("relativity")));
    IntStream.range(0, townRows.size())
        .forEach(i -> b[10 + i] = Math.log(townRows.get(i).required("relativity")));
    List<History> histories = rows.histories();
    double balance = fit.parameters().required("balance_factor");
    IntStream.range(0, 220)
        .forEach(
            j ->
                b[starts[3] + j] =
                    Math.log(fit.formula().price(histories.get(j)).experienceFactor() / balance));

    RealMatrix curvature = MatrixUtils.createRealMatrix(b.length, b.length);
    double[] score = new double[b.length];
    for (Line line : rows.lines()) {
      int knot = (int) (line.age() - 21) / 24;
      int trade = line.use().equals("trade") ? 1 : 0;
      int[] ones =
          IntStream.of(
                  0,
                  trade,
                  knot == 0 ? 0 : 1 + knot,
                  4 + 3 * trade + knot,
                  10 + townNames.indexOf(line.town()),
                  starts[3] + line.contract())
              .distinct()
              .toArray();
      double mean = tariff.rate(line.profile()) * Math.exp(b[starts[3] + line.contract()]);
      double lossWeight = Math.pow(tariff.rate(line.profile()), 1 - p);
      for (int i : ones) {
        score[i] += lossWeight * (line.loss() - line.volume() * mean);
        IntStream.of(ones)
            .forEach(j -> curvature.addToEntry(i, j, line.volume() * mean * lossWeight));
      }
    }
    double[] taus = {
      RatedRows.term(fit, "age").required("variance"),
      RatedRows.term(fit, "use:age").required("variance"),
      RatedRows.term(fit, "town").required("variance"),
      fit.parameters().required("contract_variance")
    };
    RealMatrix shape = MatrixUtils.createRealMatrix(b.length, b.length);
    shape.setSubMatrix(new double[][] {{2, -1}, {-1, 1}}, 2, 2);
    IntStream.of(4, 7)
        .forEach(
            at ->
                shape.setSubMatrix(
                    new double[][] {{1.05, -1, 0}, {-1, 2.05, -1}, {0, -1, 1.05}}, at, at));
    // Above the power 1 the towns are normal in their logarithms, as the curves always are.
    int normalTerms = p > 1 ? 3 : 2;
    IntStream.range(10, b.length)
        .forEach(i -> shape.setEntry(i, i, i < starts[normalTerms] ? 1 : Math.exp(b[i])));
    double[] pull = shape.operate(b);
    double[] spreads = new double[4];
    for (int t = 0; t < 4; t++) {
      for (int i = starts[t]; i < starts[t + 1]; i++) {
        spreads[t] += t < normalTerms ? b[i] * pull[i] : Math.pow(Math.expm1(b[i]), 2);
        score[i] -= phi / taus[t] * (t < normalTerms ? pull[i] : Math.expm1(b[i]));
        shape.setRowVector(i, shape.getRowVector(i).mapMultiply(phi / taus[t]));
      }
    }
    assertThat(score).containsExactly(new double[b.length], within(2e-3));
    RealMatrix shrunk = MatrixUtils.inverse(curvature.add(shape)).multiply(shape);
    for (int t = 0; t < 4; t++) {
      double free =
          IntStream.range(starts[t], starts[t + 1])
              .mapToDouble(i -> 1 - shrunk.getEntry(i, i))
              .sum();
      assertThat(spreads[t] / free).isCloseTo(taus[t], withinPercentage(0.05));
    }
  }

  @Test
  void claimsOnTinyVolumesDoNotRaiseThePriceOfNewBusiness() {
    List<Line> lines = new ArrayList<>(RatedRows.counts(5000, 1, line -> 0.02).lines());
    IntStream.range(5000, 5020)
        .forEach(j -> lines.add(new Line(j, 1, "z0", "own", "t0", "", 30, 0.03, 1)));
    Function<String, Solution> fit =
        variances ->
            new RatedRows(lines)
                .fitOnly("tariff.factors", List.of("use"), "tariff.variances", variances);
    assertThat(fit.apply("separate").parameters().required("collective_mean")).isGreaterThan(1.2);
    assertThat(fit.apply("joint").parameters().required("collective_mean")).isEqualTo(1);
    assertThat(fit.apply("joint").converged()).isTrue();
    assertThat(fit.apply("joint").warnings())
        .anyMatch(text -> text.contains("bichsel-straub fails"));
  }
}
