package org.sparkcredibility;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.output.Contribution;
import org.sparkcredibility.output.Destination;
import org.sparkcredibility.output.Result;
import org.sparkcredibility.portfolio.validation.InputAudit;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.run.simulate.Losses;
import org.sparkcredibility.run.simulate.RatingFactors;
import org.sparkcredibility.run.simulate.SimulatedTables;
import org.sparkcredibility.run.simulate.Simulation;
import org.sparkcredibility.text.Display;

/** Writes a seeded portfolio with its true premiums. */
final class SimulateCommand {
  private SimulateCommand() {}

  private enum KeyType {
    NUMBER,
    TEXT
  }

  private enum Distribution {
    NORMAL,
    COMPOUND_POISSON
  }

  /** Writes the portfolio, and returns the summary. */
  static String run(
      Settings simulate,
      Destination destination,
      Supplier<SparkSession> session,
      Consumer<String> warn) {
    Distribution distribution = simulate.choice("losses", Distribution.class);
    for (Distribution other : Distribution.values()) {
      if (other != distribution && simulate.sets(Setting.word(other))) {
        warn.accept(
            "simulate.%s has no effect: simulate.losses is %s."
                .formatted(Setting.word(other), Setting.word(distribution)));
      }
    }
    SimulatedTables tables =
        tables(simulate, losses(simulate.under(Setting.word(distribution)), distribution));
    Map<String, ResultTable> written = new HashMap<>();
    SparkSession spark = session.get();
    String summary =
        "Simulated %s over %s.\n  experience/  contract, segment, period, volume, loss\n"
            .formatted(
                Display.count(tables.contracts(), "contract"),
                Display.count(tables.periods(), "period"));
    written.put("experience", tables.experience(spark, tables.slices()));
    if (distribution == Distribution.COMPOUND_POISSON) {
      written.put("claims", tables.claims(spark, tables.slices()));
      summary += "  claims/      contract, segment, period, amount\n";
    }
    written.put("truth", tables.truth(spark, tables.slices()));
    summary += "  truth/       contract, segment, true_premium\n";
    if (!tables.factors().names().isEmpty()) {
      written.put("relativities", tables.relativities());
      summary +=
          "  relativities/ factor, level, true_relativity; experience/ has a column for each factor\n";
    }
    new Result(
            "simulate",
            null,
            List.of(new Contribution.Finished(written, Map.of(), Map.of(), summary)))
        .save(destination, spark);
    return summary;
  }

  private static SimulatedTables tables(Settings simulate, Losses losses) {
    long seed = simulate.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE);
    List<Integer> levels =
        simulate.read(
            "factors.levels",
            given ->
                Setting.toList(given).stream()
                    .map(count -> (int) Setting.toWhole(count, 1, 10_000_000))
                    .toList());
    return new SimulatedTables(
        new Simulation(
            seed,
            within(simulate, "volume.median", 1e-30, 1e30),
            within(simulate, "volume.sigma", 0, 10),
            within(simulate, "volume.period-sigma", 0, 10),
            losses),
        simulate.whole("contracts", 1, 1_000_000_000_000L),
        (int) simulate.whole("periods", 1, 10_000),
        (int) simulate.whole("segments", 1, InputAudit.SEGMENT_LIMIT),
        simulate.choice("keys", KeyType.class) == KeyType.TEXT,
        factors(simulate, seed, levels),
        simulate.has("decimals") ? Integer.valueOf((int) simulate.whole("decimals", 0, 12)) : null);
  }

  private static RatingFactors factors(Settings simulate, long seed, List<Integer> levels) {
    int curves = (int) simulate.whole("factors.curves", 0, 1000);
    List<String> names = new RatingFactors(seed, levels, curves, List.of(), 0).names();
    List<List<Integer>> pairs =
        simulate.read(
            "factors.interactions",
            given ->
                Setting.toList(given).stream()
                    .map(
                        pair ->
                            Setting.toList(pair).stream()
                                .map(name -> names.indexOf(String.valueOf(name)))
                                .toList())
                    .toList());
    if (pairs.stream()
        .anyMatch(
            pair -> pair.size() != 2 || pair.contains(-1) || pair.get(0).equals(pair.get(1)))) {
      throw simulate.invalid("factors.interactions", "a list of pairs out of " + names);
    }
    return new RatingFactors(seed, levels, curves, pairs, within(simulate, "factors.sigma", 0, 10));
  }

  private static Losses losses(Settings block, Distribution distribution) {
    return distribution == Distribution.NORMAL
        ? new Losses.Normal(
            block.read("collective-mean", Setting::toNumber),
            block.number("within-variance", "at least 0", variance -> variance >= 0),
            block.number("between-variance", "at least 0", variance -> variance >= 0))
        : new Losses.CompoundPoisson(
            within(block, "frequency-mean", 1e-30, 1e30),
            within(block, "frequency-variance", 0, 1e60),
            within(block, "severity-mean", 1e-30, 1e30),
            within(block, "severity-variance", 0, 1e60),
            within(block, "severity-sigma", 0, 10));
  }

  private static double within(Settings block, String key, double lowest, double highest) {
    return block.number(
        key, "from " + lowest + " to " + highest, value -> value >= lowest && value <= highest);
  }
}
