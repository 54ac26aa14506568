package org.sparkcredibility.run.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;

/**
 * A seeded portfolio with its true premiums, and a random combination of features to price it with.
 * A new feature joins {@link #model}.
 */
record RandomJob(List<Line> lines, String model, Map<Integer, Double> truth) {
  /** One row of the experience. */
  record Line(
      int contract,
      int period,
      String segment,
      String use,
      String town,
      int age,
      double volume,
      int count,
      double loss) {}

  static RandomJob of(long seed) {
    Well19937c random = new Well19937c(seed);
    int contracts = new int[] {3, 12, 40, 150}[random.nextInt(4)];
    int periods = 1 + random.nextInt(5);
    double missing = random.nextBoolean() ? 0 : 0.4;
    double frequency = Math.exp(-3 + 4.5 * random.nextDouble());
    double sigma = new double[] {0.3, 1, 2}[random.nextInt(3)];
    List<Line> lines = new ArrayList<>();
    Map<Integer, Double> truth = new HashMap<>();
    for (int j = 0; j < contracts; j++) {
      double size = 3 * Math.exp(random.nextGaussian());
      int use = random.nextInt(3);
      int town = random.nextInt(8);
      int age = 18 + random.nextInt(50);
      double own =
          frequency
              * (0.7 + 0.3 * use)
              * (0.8 + 0.05 * town)
              * (1.4 - age / 100.0)
              * new GammaDistribution(random, 8, 1 / 8.0).sample();
      truth.put(j, own * 1000);
      for (int t = 1; t <= periods; t++) {
        if (t == periods || random.nextDouble() >= missing) {
          double volume = size * (0.5 + random.nextDouble());
          int count = new PoissonDistribution(random, volume * own, 1e-12, 10_000).sample();
          double loss =
              DoubleStream.generate(
                      () -> 1000 * Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2))
                  .limit(count)
                  .sum();
          lines.add(
              new Line(
                  j,
                  t,
                  j % 7 == 6 ? "small" : "large",
                  "u" + use,
                  "t" + town,
                  age + t,
                  volume,
                  count,
                  loss));
        }
      }
    }
    String model = model(random);
    return new RandomJob(lines, model + selections(model, lines, random), truth);
  }

  /** For some tariffs: bands, bases, groups, rounding, and selections near the truth. */
  private static String selections(String model, List<Line> lines, RandomGenerator random) {
    if (model.contains("model.tariff {  }") || random.nextBoolean()) {
      return "";
    }
    // A selection stands in one part of a product.
    String select =
        model.contains("model.parts") ? "\nmodel.parts.f.tariff.select." : "\nmodel.tariff.select.";
    Set<String> levels =
        lines.stream().flatMap(line -> Stream.of(line.use, line.town)).collect(Collectors.toSet());
    List<String> choices = new ArrayList<>(List.of("\nmodel.tariff.decimals = 2"));
    if (model.contains("[use]") && levels.containsAll(List.of("u0", "u1", "u2"))) {
      choices.add("\nmodel.tariff.base.use = u1" + select + "use { u0 = 0.7, u2 = [1.1, 1.5] }");
      choices.add("\nmodel.tariff.refit = false");
    }
    if (model.contains("[town]") && levels.containsAll(List.of("t0", "t1"))) {
      choices.add("\nmodel.tariff.groups.town.low = [t0, t1]" + select + "town.low = 0.85");
    }
    if (model.contains("curves = [age]")) {
      choices.add("\nmodel.tariff { curves = [], bands = [age] }");
      choices.add(
          "\nmodel.tariff { knots.age = [18, 30, 45, 60], base.age = 45, decreasing = [age], refit = true }"
              + select
              + "age.18 = [1.1, 1.4]");
    }
    return choices.stream().filter(choice -> random.nextInt(3) > 0).collect(Collectors.joining());
  }

  private static String model(RandomGenerator random) {
    Function<List<String>, String> any = choices -> choices.get(random.nextInt(choices.size()));
    String terms =
        any.apply(
            List.of(
                "",
                "",
                "factors = [use]",
                "factors = [use], numeric = [age]",
                "credible = [town]",
                "factors = [use], credible = [town], curves = [age]",
                "factors = [use], curves = [age], interactions = [[use, age]]"));
    String power =
        terms.isEmpty() ? "" : "tariff.variance-power = " + any.apply(List.of("1", "1.5", "2"));
    return String.join(
        "\n",
        any.apply(List.of("", "input.segments = [segment]")),
        any.apply(List.of("", "", "adjust { tail = 1.1, trend = 0.02 }")),
        "model.tariff { " + terms + " }",
        "model.method = "
            + any.apply(
                List.of(
                    "buhlmann-straub",
                    "buhlmann-straub",
                    "trimmed-ratios",
                    "evolutionary",
                    "limited-translation")),
        any.apply(List.of("", "", "model.index.method = walk")),
        random.nextInt(3) == 0
            ? "model.parts { f { loss = count, within = poisson }, s { per = f, " + power + " } }"
            : "model { " + power.replace("= 2", "= 1.9") + " }");
  }

  /**
   * Fits the rows in some order, with the losses in another currency and the contracts under other
   * names.
   */
  InMemoryFit fit(List<Line> order, double unit, IntFunction<String> name) {
    return InMemoryFit.of(
        text(order, unit, name),
"""
input.columns { contract = k, period = t, volume = volume, loss = loss }
renewal.columns.volume = volume
"""
            + model);
  }

  static String text(List<Line> lines, double unit, IntFunction<String> name) {
    return lines.stream()
        .map(
            line ->
                "%s,%d,%s,%s,%s,%d,%s,%d,%s"
                    .formatted(
                        name.apply(line.contract),
                        line.period,
                        line.segment,
                        line.use,
                        line.town,
                        line.age,
                        line.volume,
                        line.count,
                        line.loss * unit))
        .collect(Collectors.joining(" ", "k,t,segment,use,town,age,volume,count,loss ", ""));
  }

  /**
   * Fits the lines as triangles with random payments: either whole, or as dated increments that
   * stand only where something was paid.
   */
  InMemoryFit fitTriangle(long seed, boolean sparse) {
    Random random = new Random(seed);
    int latest = lines.stream().mapToInt(Line::period).max().orElseThrow();
    Set<String> valued = new HashSet<>();
    StringBuilder rows = new StringBuilder("k,t,segment,use,town,age,volume,count,loss,at");
    for (Line line : lines) {
      // One contract shows when each period was valued.
      boolean everyAge = valued.add(line.segment + line.period);
      double paid = 0;
      for (int year = line.period; year <= latest; year++) {
        double payment = random.nextInt(4) == 0 ? 0 : (line.loss - paid) * random.nextDouble();
        paid += payment;
        boolean first = year == line.period;
        if (!sparse || everyAge || first || payment > 0) {
          rows.append(
              " %d,%d,%s,%s,%s,%d,%s,%d,%s,%d"
                  .formatted(
                      line.contract,
                      2000 + line.period,
                      line.segment,
                      line.use,
                      line.town,
                      line.age,
                      line.volume,
                      first || !sparse ? line.count : 0,
                      sparse ? payment : paid,
                      sparse ? 2000 + year : 12 * (year - line.period + 1)));
        }
      }
    }
    return InMemoryFit.of(
        rows.toString(),
        String.join(
            "\n",
            "input.columns { contract = k, period = t, volume = volume, loss = loss }",
            sparse
                ? "input { columns.valued = at, incremental = true, missing-valuations = unchanged }"
                : "input.columns.age = at",
            "adjust { development = chain-ladder, pattern = %s, latest = %d }"
                .formatted(
                    List.of("segment", "portfolio", "contract").get(random.nextInt(3)),
                    2 + random.nextInt(3)),
            model));
  }
}
