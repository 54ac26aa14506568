package org.sparkcredibility.cli;

import java.util.List;
import java.util.stream.Stream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.output.Product;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** A command, with its help. */
record Command(String name, String purpose, String example) {
  static final String VERBOSE = "--verbose";
  static final String STATUS_FILE = "--status-file";

  static final List<Command> ALL =
      List.of(
          new Command(
              "init",
              "Print a first job for a file of experience, given in place of JOB.conf.",
              "credibility init policies.csv input.columns.loss=incurred > job.conf"),
          new Command(
              "fit",
              "Estimate the structure and write a premium for every contract.",
              """
              credibility fit jobs/hachemeister.conf model.between=reml
              credibility fit input.path=experience.csv input.columns.contract=policy \\
                input.columns.period=year input.columns.volume=earned \\
                input.columns.loss=incurred output.path=result output.format=csv"""),
          new Command(
              "backtest",
              "Rank models by how well they predict periods they did not see.",
              "credibility backtest jobs/hachemeister.conf output.path=results/backtest"),
          new Command(
              "score",
              "Price contracts with a stored model, without refitting.",
              """
              credibility score jobs/hachemeister.conf score.model=results/hachemeister \\
                output.path=results/scored"""),
          new Command(
              "explain",
              "Work named contracts through, from their losses to their rates.",
              "credibility explain jobs/hachemeister.conf explain.contracts=4"),
          new Command(
              "monitor",
              "Set new losses against what a stored result expects of them.",
              """
              credibility monitor jobs/hachemeister.conf score.model=results/hachemeister \\
                  "input.where=quarter = 12" output.path=results/monitored"""),
          new Command(
              "solve",
              "Work from stated distributions instead of data.",
              "credibility solve jobs/papers/gisler-1980-example-2.conf"),
          new Command(
              "simulate",
              "Write a seeded portfolio, with claims and true premiums.",
              "credibility simulate simulate.contracts=10000 output.path=results/simulated"));

  /** The specification of the command line, with all commands. */
  static CommandSpec root() {
    CommandSpec root =
        spec("credibility", "Credibility premiums for insurance portfolios of any size.");
    root.usageMessage()
        .footer(
            "",
            "credibility COMMAND --help shows an example.",
            "Exit status: 0 done; 1 the cluster, the file system or a bug (retry);",
            "2 the job is wrong; 3 the data is wrong or too thin.");
    for (Command command : ALL) {
      CommandSpec spec = spec(command.name(), command.purpose());
      spec.addPositional(
          PositionalParamSpec.builder()
              .paramLabel("[JOB.conf] [key=value ...]")
              .hideParamSyntax(true)
              .arity("0..*")
              .type(String[].class)
              .description("A job file, and keys that override it. docs/keys.md lists every key.")
              .build());
      spec.addOption(
          OptionSpec.builder(STATUS_FILE)
              .paramLabel("PATH")
              .type(String.class)
              .description("Write the exit status and its cause there, as JSON.")
              .build());
      spec.usageMessage()
          .footerHeading("%nExample:%n")
          .footer(command.example().indent(2).split("\n", -1));
      root.addSubcommand(command.name(), spec);
    }
    return root;
  }

  private static CommandSpec spec(String name, String purpose) {
    CommandSpec spec = CommandSpec.create().name(name).mixinStandardHelpOptions(true);
    spec.version(Product.NAME + " " + Product.version());
    spec.usageMessage().description(purpose).width(100);
    return spec.addOption(
        OptionSpec.builder(VERBOSE).description("Show Spark's log, and stack traces.").build());
  }

  /** A command's arguments as a job takes them: the file of init is the input, and no job file. */
  static String[] jobArguments(String command, String[] given) {
    if (!command.equals("init")) {
      return given;
    }
    if (Stream.of(given).filter(word -> !isSetting(word)).count() > 1) {
      throw new InvalidJobException(
          "Give init one file, folder or quoted glob, and everything else as key=value.");
    }
    return Stream.of(given)
        .map(word -> isSetting(word) ? word : "input.path=" + word)
        .toArray(String[]::new);
  }

  /** Whether an argument is key=value, and no path such as data/year=2024. */
  private static boolean isSetting(String argument) {
    return argument.matches("(?s)[^=/:\\\\]+=.*");
  }
}
