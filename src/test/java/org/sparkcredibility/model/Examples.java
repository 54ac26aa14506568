package org.sparkcredibility.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.typesafe.config.ConfigFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.run.fit.Methods;

/** Portfolios and short cuts for the tests that need no Spark. */
public final class Examples {
  public static final History NO_EXPERIENCE = InMemory.history(-1, new double[0], new double[0]);

  private Examples() {}

  /** A method from the text of a job's {@code model} block. */
  public static Method method(String model) {
    Map<String, Object> given = new HashMap<>();
    ConfigFactory.parseString(model)
        .entrySet()
        .forEach(entry -> given.put(entry.getKey(), entry.getValue().unwrapped()));
    return Methods.create(
        (String) given.getOrDefault("method", "buhlmann-straub"), new Settings(given));
  }

  public static Solution fit(String model, List<History> contracts) {
    return InMemory.fit(method(model), contracts);
  }

  public static double parameter(Solution solution, String column) {
    return solution.parameters().number(column);
  }

  public static double premium(Solution solution, History contract) {
    return solution.formula().price(contract).premium();
  }

  public static void close(double actual, double expected, double relative) {
    assertThat(actual).isCloseTo(expected, within(relative * Math.abs(expected)));
  }

  /** Hachemeister's five states, weighted by their claims or all alike. */
  public static List<History> hachemeister(boolean weighted) {
    List<String> lines;
    try {
      lines = Files.readAllLines(Path.of("jobs/data/hachemeister.csv"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> header = List.of(lines.get(0).replace("\"", "").split(",", -1));
    double[][] volumes = new double[5][12];
    double[][] ratios = new double[5][12];
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split(",", -1);
      int state = Integer.parseInt(cells[header.indexOf("state")]) - 1;
      int quarter = Integer.parseInt(cells[header.indexOf("quarter")]) - 1;
      volumes[state][quarter] = weighted ? Double.parseDouble(cells[header.indexOf("claims")]) : 1;
      ratios[state][quarter] = Double.parseDouble(cells[header.indexOf("average_claim")]);
    }
    return IntStream.range(0, 5).mapToObj(j -> InMemory.history(j, volumes[j], ratios[j])).toList();
  }

  /** Normal true means and errors, with lognormal volumes and 1 to 6 periods; the first has 6. */
  public static List<History> normal(long seed, int contracts, Structure truth) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    List<History> portfolio = new ArrayList<>();
    for (int j = 0; j < contracts; j++) {
      double mean =
          truth.collectiveMean() + Math.sqrt(truth.betweenVariance()) * random.nextGaussian();
      double size = Math.exp(random.nextGaussian());
      double[] volumes = random.doubles(6 - j % 6, size / 2, 2 * size).toArray();
      double[] ratios =
          Arrays.stream(volumes)
              .map(
                  volume ->
                      mean + Math.sqrt(truth.withinVariance() / volume) * random.nextGaussian())
              .toArray();
      portfolio.add(InMemory.history(j, volumes, ratios));
    }
    return portfolio;
  }

  /**
   * Three periods of Poisson claims of exponential size with mean 1. Frequencies are gamma with
   * mean 1 and variance 0.25, so that mu = 1, v = 2 and w = 0.25.
   */
  public static List<History> compoundPoisson(long seed, int contracts) {
    SplittableRandom random = new SplittableRandom(seed);
    List<History> portfolio = new ArrayList<>();
    for (int j = 0; j < contracts; j++) {
      double frequency = DoubleStream.generate(random::nextExponential).limit(4).sum() / 4;
      double[] volumes = new double[3];
      double[] ratios = new double[3];
      Arrays.fill(volumes, Math.exp(random.nextGaussian()));
      for (int i = 0; i < 3; i++) {
        for (double time = random.nextExponential();
            time < frequency * volumes[i];
            time += random.nextExponential()) {
          ratios[i] += random.nextExponential() / volumes[i];
        }
      }
      portfolio.add(InMemory.history(j, volumes, ratios));
    }
    return portfolio;
  }

  /** Listed Poisson claims: a frequency of 1 or 3, and exponential sizes with a mean of 1 or 2. */
  public static List<History> withClaims(long seed, int contracts) {
    SplittableRandom random = new SplittableRandom(seed);
    List<History> portfolio = new ArrayList<>();
    for (int j = 0; j < contracts; j++) {
      double volume = Math.exp(random.nextGaussian());
      double expected = volume * (random.nextBoolean() ? 1 : 3);
      double size = random.nextBoolean() ? 1 : 2;
      DoubleStream.Builder amounts = DoubleStream.builder();
      for (double time = random.nextExponential();
          time < expected;
          time += random.nextExponential()) {
        amounts.add(size * random.nextExponential());
      }
      portfolio.add(InMemory.withClaims(j, volume, amounts.build().toArray()));
    }
    return portfolio;
  }

  /** A contract with a volume of 1 in every period. */
  public static History unitVolumes(int number, double... ratios) {
    return InMemory.history(number, Arrays.stream(ratios).map(ratio -> 1).toArray(), ratios);
  }

  /** Total premium over total loss. */
  public static double balance(Solution solution, List<History> contracts) {
    return contracts.stream().mapToDouble(each -> each.volume() * premium(solution, each)).sum()
        / contracts.stream().mapToDouble(each -> each.volume() * each.mean()).sum();
  }
}
