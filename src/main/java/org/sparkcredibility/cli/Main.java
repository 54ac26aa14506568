package org.sparkcredibility.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkConf;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.Job;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.output.report.MonitorReport;
import org.sparkcredibility.platform.Secrets;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/** The entry point for spark-submit. */
public final class Main {
  private static final int MOST_WARNINGS = 25;

  private final Session session;
  private final PrintWriter out;
  private final PrintWriter err;
  private Map<String, Object> secrets = Map.of();
  private @Nullable StatusFile statusFile;
  private String message = "";
  private Map<String, Object> found = Map.of();
  private volatile boolean finished;

  private Main(PrintWriter out, PrintWriter err) {
    this.session = new Session(err);
    this.out = out;
    this.err = err;
  }

  public static void main(String[] arguments) {
    Main main =
        new Main(
            new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true),
            new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true));
    if (!Logs.belongsToCluster(new SparkConf())) {
      boolean verbose = List.of(arguments).contains(Command.VERBOSE);
      Logs.set(verbose);
      if (!verbose) {
        main.session.stopQuietly();
      }
      if (Thread.getDefaultUncaughtExceptionHandler() == null) {
        Thread.setDefaultUncaughtExceptionHandler(
            (thread, e) -> main.onThreadDeath(thread, e, verbose));
      }
    }
    int status = main.run(arguments);
    if (status == 0) {
      return;
    }
    // YARN takes any System.exit for a crash, and shows only an exception's message.
    if (main.session.isYarnClusterMode()) {
      throw new IllegalStateException("Exit status " + status + ": " + main.message);
    }
    System.exit(status);
  }

  /**
   * Handles an uncaught exception. Spark's background threads sometimes fail as it stops, which
   * does no harm. One that ran out of memory, however, may leave the job waiting for it forever.
   */
  private void onThreadDeath(Thread thread, Throwable cause, boolean verbose) {
    // A failure of the main thread is the job's own, and is always shown.
    if (verbose || thread.getName().equals("main")) {
      err.print(Secrets.scrub(ExceptionUtils.getStackTrace(cause), secrets));
      err.flush();
    }
    if (cause instanceof OutOfMemoryError && !finished) {
      try {
        message = Failure.OUT_OF_MEMORY;
        err.println("Error: " + Failure.OUT_OF_MEMORY);
        finish(Failure.SYSTEM);
      } finally {
        System.exit(Failure.SYSTEM);
      }
    }
  }

  /** Runs a command line and returns its exit status. */
  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    return new Main(out, err).run(arguments);
  }

  private int run(String[] arguments) {
    CommandLine line =
        new CommandLine(Command.root()).setExpandAtFiles(false).setOut(out).setErr(err);
    ParseResult parsed;
    try {
      parsed = line.parseArgs(arguments);
    } catch (ParameterException e) {
      message = Secrets.mask(String.valueOf(e.getMessage()));
      err.println("Error: " + message);
      CommandLine.UnmatchedArgumentException.printSuggestions(e, err);
      err.println("See credibility --help.");
      return attempt(arguments, () -> Failure.JOB);
    }
    if (CommandLine.printHelpIfRequested(parsed)) {
      return 0;
    }
    if (!parsed.hasSubcommand()) {
      line.usage(err);
      return Failure.JOB;
    }
    return attempt(
        arguments,
        () -> {
          execute(parsed.subcommand());
          return 0;
        });
  }

  /** Keeps the status file while the work runs, and turns a failure into a status. */
  private int attempt(String[] arguments, IntSupplier work) {
    boolean verbose = List.of(arguments).contains(Command.VERBOSE);
    Thread onStop = new Thread(this::onStop);
    Runtime.getRuntime().addShutdownHook(onStop);
    try {
      startStatus(List.of(arguments));
      return finish(work.getAsInt());
    } catch (Exception | VirtualMachineError | LinkageError e) {
      if (!removeHook(onStop)) {
        // Spark has stopped under the job, so whatever failed is not the cause.
        return Failure.SYSTEM;
      }
      Failure failure = Failure.of(e);
      message = Secrets.scrub(failure.message(), secrets);
      if (verbose) {
        err.print(Secrets.scrub(ExceptionUtils.getStackTrace(e), secrets));
      }
      err.println("Error: " + message);
      return finish(failure.status());
    } finally {
      removeHook(onStop);
    }
  }

  /** Runs when the process is told to end, as by SIGTERM or Ctrl-C. */
  private void onStop() {
    if (!finished) {
      err.println("Error: The run was stopped before it had finished.");
    }
  }

  /** Removes a shutdown hook; false if the process is ending already. */
  private static boolean removeHook(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
      return true;
    } catch (IllegalStateException ending) {
      return false;
    }
  }

  private void execute(ParseResult parsed) {
    String command = parsed.commandSpec().name();
    Job job =
        Job.of(
            session.hadoop(),
            () -> session.start(command),
            Command.jobArguments(
                command,
                parsed.matchedPositionals().isEmpty()
                    ? new String[0]
                    : parsed.matchedPositionalValue(0, new String[0])));
    secrets = job.settings();
    if (!Map.of().equals(job.get("output.tables"))
        || Stream.of(Table.values()).anyMatch(table -> job.get(table.block() + ".table") != null)) {
      session.useCatalog();
    }
    List<String> warnings = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    String summary;
    // Spark stops first, so that its progress line does not run into the text.
    try (session) {
      // YARN takes an application that has started no Spark for failed, and solve needs none.
      if (session.isYarnClusterMode()) {
        session.start(command);
      }
      summary =
          job.run(
              command,
              warnings::add,
              notes::add,
              count -> found = Map.of(MonitorReport.ALARMS, count));
    } finally {
      show("Note: ", notes);
      show("Warning: ", warnings);
    }
    out.print(summary);
    out.flush();
  }

  private void show(String prefix, List<String> messages) {
    messages.stream().limit(MOST_WARNINGS).forEach(message -> err.println(prefix + message));
    if (messages.size() > MOST_WARNINGS) {
      err.println(
          prefix + "There are " + (messages.size() - MOST_WARNINGS) + " more in model.json.");
    }
  }

  private void startStatus(List<String> arguments) throws IOException {
    StatusFile file =
        StatusFile.of(arguments, session.isYarnClusterMode(), session::hadoop).orElse(null);
    if (file != null) {
      file.write(Failure.SYSTEM, "The run has not finished.", Map.of());
      statusFile = file;
    }
  }

  private int finish(int status) {
    finished = true;
    try {
      if (statusFile != null) {
        statusFile.write(status, message, found);
      }
      return status;
    } catch (IOException e) {
      err.println(
          "Error: The status file cannot be written: "
              + Secrets.mask(String.valueOf(e.getMessage())));
      return status == 0 ? Failure.SYSTEM : status;
    }
  }
}
