package org.sparkcredibility.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.output.Destination;
import org.sparkcredibility.output.folder.ResultFolder;
import org.sparkcredibility.platform.Secrets;

/** One command at work: its job, its session and its two streams. */
record Run(String command, Job job, Session session, PrintWriter out, PrintWriter err) {
  private static final int WARNINGS = 25;

  enum Format {
    PARQUET,
    CSV
  }

  /** What a command that reads experience hands back to be shown. */
  record Outcome(String summary, List<String> warnings) {}

  /** Works on the experience, and saves the result. */
  interface Work {
    Outcome on(Inputs.Opened inputs, Destination destination, Configuration hadoop);
  }

  boolean csv() {
    return job.choice("output.format", Format.class) == Format.CSV;
  }

  Destination destination(boolean csv) {
    return new Destination(
        job.outputPath(), csv, job.record(List.of(command, "output")), List.of(), List.of());
  }

  /**
   * The frame around fit, score and backtest.
   *
   * @param blocks those of the job that the command reads, beside input, claims and output
   * @param protectedPaths what the result must not replace, beside the sources
   */
  void onExperience(
      SparkSession spark,
      Inputs inputs,
      List<String> blocks,
      List<String> protectedPaths,
      Work work) {
    Configuration hadoop = session.hadoop();
    Inputs.Opened opened = inputs.open(spark, hadoop);
    List<String> read = new ArrayList<>(opened.locations());
    read.addAll(protectedPaths);
    // Check the output path first, so that a long fit cannot fail on it.
    ResultFolder.at(job.outputPath(), hadoop, read);
    List<String> recorded = new ArrayList<>(List.of("input", "claims", "output"));
    recorded.addAll(blocks);
    Destination destination =
        new Destination(job.outputPath(), csv(), job.record(recorded), read, opened.warnings())
            .withFiles(
                opened.sources().stream().flatMap(source -> source.files().stream()).toList());
    warn(opened.warnings());
    Outcome outcome;
    try {
      outcome = work.on(opened, destination, hadoop);
    } catch (InvalidDataException e) {
      throw new InvalidDataException(
          e.getMessage() + "\nRead from " + opened.description() + ".", e);
    }
    session.close();
    warn(outcome.warnings());
    say("Read " + opened.description() + "\n" + outcome.summary());
    sayWhere();
  }

  void say(String text) {
    out.print(scrubbed(text));
    out.flush();
  }

  void sayWhere() {
    say("Result: " + Locations.shown(job.outputPath()) + "\n");
  }

  void warn(List<String> warnings) {
    warnings.stream()
        .limit(WARNINGS)
        .forEach(warning -> err.println("Warning: " + scrubbed(warning)));
    if (warnings.size() > WARNINGS) {
      err.println("Warning: There are " + (warnings.size() - WARNINGS) + " more in model.json.");
    }
    err.flush();
  }

  private String scrubbed(String text) {
    return Secrets.scrub(text, job.given().root().unwrapped());
  }
}
