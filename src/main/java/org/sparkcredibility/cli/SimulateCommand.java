package org.sparkcredibility.cli;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.output.ResultFiles;
import org.sparkcredibility.portfolio.validation.InputAudit;
import org.sparkcredibility.run.simulate.Losses;
import org.sparkcredibility.run.simulate.RatingFactors;
import org.sparkcredibility.run.simulate.SimulatedTables;
import org.sparkcredibility.run.simulate.Simulation;
import org.sparkcredibility.text.Display;

/** Writes a seeded portfolio with its true premiums. */
final class SimulateCommand {
  private SimulateCommand() {}

  enum KeyType {
    NUMBER,
    TEXT
  }

  enum Distribution {
    NORMAL,
    COMPOUND_POISSON
  }

  static void run(Run run) {
    Job job = run.job();
    Distribution distribution = job.choice("simulate.losses", Distribution.class);
    for (Distribution other : Distribution.values()) {
      if (other != distribution && job.sets("simulate." + Setting.word(other))) {
        run.warn(
            List.of(
                "simulate.%s has no effect: simulate.losses is %s."
                    .formatted(Setting.word(other), Setting.word(distribution))));
      }
    }
    SimulatedTables tables =
        new SimulatedTables(
            simulation(job, distribution),
            job.whole("simulate.contracts", 1, 1_000_000_000_000L),
            (int) job.whole("simulate.periods", 1, 10_000),
            (int) job.whole("simulate.segments", 1, InputAudit.SEGMENT_LIMIT),
            job.choice("simulate.keys", KeyType.class) == KeyType.TEXT,
            factors(job),
            job.has("simulate.decimals")
                ? Integer.valueOf((int) job.whole("simulate.decimals", 0, 12))
                : null);
    ResultFiles result = new ResultFiles("simulate", run.destination(run.csv()));
    SparkSession spark = run.session().start(run.command(), false);
    result.addTable("experience", tables.experience(spark, tables.slices()));
    result.addTable("truth", tables.truth(spark, tables.slices()));
    boolean claims = distribution == Distribution.COMPOUND_POISSON;
    if (claims) {
      result.addTable("claims", tables.claims(spark, tables.slices()));
    }
    boolean factors = !tables.factors().levels().isEmpty();
    if (factors) {
      result.addTable("relativities", tables.relativities());
    }
    result.publish(spark, run.session().hadoop());
    run.session().close();
    run.say(
        "Simulated %s over %s.\n  experience/  contract, segment, period, volume, loss\n%s  truth/       contract, segment, true_premium\n"
            .formatted(
                Display.count(tables.contracts(), "contract"),
                Display.count(tables.periods(), "period"),
                claims ? "  claims/      contract, segment, period, amount\n" : ""));
    if (factors) {
      run.say(
          "  relativities/ factor, level, true_relativity; experience/ has a column for each factor\n");
    }
    run.sayWhere();
  }

  private static Simulation simulation(Job job, Distribution distribution) {
    try {
      Losses losses =
          distribution == Distribution.NORMAL
              ? new Losses.Normal(
                  job.number("simulate.normal.collective-mean"),
                  job.number("simulate.normal.within-variance"),
                  job.number("simulate.normal.between-variance"))
              : new Losses.CompoundPoisson(
                  job.number("simulate.compound-poisson.frequency-mean"),
                  job.number("simulate.compound-poisson.frequency-variance"),
                  job.number("simulate.compound-poisson.severity-mean"),
                  job.number("simulate.compound-poisson.severity-variance"),
                  job.number("simulate.compound-poisson.severity-sigma"));
      return new Simulation(
          job.whole("simulate.seed", Long.MIN_VALUE, Long.MAX_VALUE),
          job.number("simulate.volume.median"),
          job.number("simulate.volume.sigma"),
          job.number("simulate.volume.period-sigma"),
          losses);
    } catch (IllegalArgumentException e) {
      throw new InvalidJobException("In simulate: " + e.getMessage() + ".", e);
    }
  }

  private static RatingFactors factors(Job job) {
    try {
      return new RatingFactors(
          job.whole("simulate.seed", Long.MIN_VALUE, Long.MAX_VALUE),
          Stream.of(job.names("simulate.factors.levels")).map(Integer::valueOf).toList(),
          job.number("simulate.factors.sigma"));
    } catch (NumberFormatException e) {
      throw new InvalidJobException("simulate.factors.levels takes whole numbers.", e);
    } catch (IllegalArgumentException e) {
      throw new InvalidJobException("In simulate: " + e.getMessage() + ".", e);
    }
  }
}
