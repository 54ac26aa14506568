package org.sparkcredibility.model.wrapper.tariff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Claims;
import org.sparkcredibility.model.FactorRows;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.Measures;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Observations;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.run.fit.Methods;

/**
 * Rows with two ordinary factors, a numeric one and two credible ones, and what a fit makes of
 * them.
 */
record RatedRows(List<Line> lines) {
  static final RiskProfile.Columns COLUMNS =
      new RiskProfile.Columns(List.of("zone", "use", "town", "make"), List.of("age"), List.of());

  record Line(
      int contract,
      int period,
      String zone,
      String use,
      String town,
      String make,
      double age,
      double volume,
      double loss) {
    RiskProfile profile() {
      return new RiskProfile(COLUMNS, new String[] {zone, use, town, make}, new double[] {age}, 1);
    }

    Line with(String otherZone, String otherUse, double otherAge, double otherLoss) {
      return new Line(
          contract, period, otherZone, otherUse, town, make, otherAge, volume, otherLoss);
    }
  }

  static double townRelativity(int town) {
    return Math.exp(0.3 * Math.sin(town * 7.0));
  }

  /**
   * Poisson counts at 0.5 x (1, 1.5, 0.7 by zone) x (1.3 for trade) x 0.99^age x town x contract.
   */
  static RatedRows simulate(int contracts, int towns, int makes, double contractVariance) {
    Well19937c random = new Well19937c(14);
    List<Line> lines = new ArrayList<>();
    for (int j = 0; j < contracts; j++) {
      int town = random.nextInt(towns);
      int zone = random.nextInt(4) % 3;
      int make = random.nextInt(makes);
      double own = new GammaDistribution(random, 1 / contractVariance, contractVariance).sample();
      double age = 20 + random.nextInt(50);
      for (int period = 1; period <= 4; period++) {
        boolean trade = random.nextInt(3) == 0;
        make = random.nextInt(5) == 0 ? random.nextInt(makes) : make;
        double volume = 1 + 9 * random.nextDouble();
        double rate =
            0.5
                * new double[] {1, 1.5, 0.7}[zone]
                * (trade ? 1.3 : 1)
                * Math.pow(0.99, age + period)
                * townRelativity(town)
                * townRelativity(make + 1000)
                * own;
        int count = new PoissonDistribution(random, volume * rate, 1e-12, 10_000).sample();
        lines.add(
            new Line(
                j,
                period,
                "abc".substring(zone, zone + 1),
                trade ? "trade" : "own",
                "t" + town,
                "m" + make,
                age + period,
                volume,
                count));
      }
    }
    return new RatedRows(lines);
  }

  RatedRows map(UnaryOperator<Line> change) {
    return new RatedRows(lines.stream().map(change).toList());
  }

  List<History> histories() {
    return lines.stream()
        .collect(Collectors.groupingBy(Line::contract, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(RatedRows::history)
        .toList();
  }

  private static History history(List<Line> own) {
    double[] volumes = own.stream().mapToDouble(Line::volume).toArray();
    double[] ratios = own.stream().mapToDouble(line -> line.loss() / line.volume()).toArray();
    Period[] periods = own.stream().map(line -> Period.of(line.period())).toArray(Period[]::new);
    FactorRows rows =
        new FactorRows(
            IntStream.range(0, own.size()).toArray(),
            volumes,
            ratios,
            Measures.NONE,
            own.stream().map(Line::profile).toArray(RiskProfile[]::new),
            0,
            own.size());
    return new History(
        new InMemory.Numbered(own.get(0).contract(), Map.of()),
        new Observations(periods, volumes, ratios, Measures.NONE),
        0,
        own.size(),
        Claims.NONE,
        rows);
  }

  /** With zone and use as ordinary factors and age as a numeric one, and pairs of key and value. */
  static Method method(String name, Object... more) {
    Map<String, Object> given =
        new HashMap<>(
            Map.of("tariff.factors", List.of("zone", "use"), "tariff.numeric", List.of("age")));
    for (int i = 0; i < more.length; i += 2) {
      given.put((String) more[i], more[i + 1]);
    }
    return Methods.create(name, new Settings(given));
  }

  Solution fit(Object... settings) {
    return InMemory.fit(method("buhlmann-straub", settings), histories());
  }

  /** With no factors but those that the pairs of key and value list. */
  Solution fitOnly(Object... settings) {
    return fit(
        Stream.concat(
                Stream.of(
                    "tariff.factors", List.of(), "tariff.numeric", List.of(), "within", "poisson"),
                Stream.of(settings))
            .toArray());
  }

  static TableRow term(Solution fit, String name) {
    return fit.table("terms").stream()
        .filter(row -> name.equals(row.get("term")))
        .findAny()
        .orElseThrow();
  }

  static List<TableRow> rows(Solution fit, String factor) {
    return fit.table("relativities").stream()
        .filter(row -> factor.equals(row.get("factor")))
        .toList();
  }

  /** One row a contract, with Poisson counts at a rate that depends on the row. */
  static RatedRows counts(int contracts, double volume, ToDoubleFunction<Line> rate) {
    Well19937c random = new Well19937c(24);
    List<Line> lines = new ArrayList<>();
    for (int j = 0; j < contracts; j++) {
      Line line =
          new Line(
              j,
              1,
              "z" + random.nextInt(4),
              random.nextBoolean() ? "trade" : "own",
              "t" + random.nextInt(5),
              "",
              18 + 60 * random.nextDouble(),
              volume,
              0);
      lines.add(
          line.with(
              line.zone(),
              line.use(),
              line.age(),
              new PoissonDistribution(random, volume * rate.applyAsDouble(line), 1e-12, 10_000)
                  .sample()));
    }
    return new RatedRows(lines);
  }

  static TableRow row(Solution fit, String factor, String level) {
    return fit.table("relativities").stream()
        .filter(row -> factor.equals(row.get("factor")) && Objects.equals(level, row.get("level")))
        .findAny()
        .orElseThrow();
  }

  static double relativity(Solution fit, String factor, String level) {
    return row(fit, factor, level).required("relativity");
  }

  /** Takes "zone,use,age,volume,loss" for each contract. */
  static RatedRows portfolio(String... rows) {
    List<Line> lines = new ArrayList<>();
    for (String row : rows) {
      String[] c = row.split(",", -1);
      lines.add(
          new Line(
              lines.size(),
              1,
              c[0],
              c[1],
              "",
              "",
              Double.parseDouble(c[2]),
              Double.parseDouble(c[3]),
              Double.parseDouble(c[4])));
    }
    return new RatedRows(lines);
  }
}
