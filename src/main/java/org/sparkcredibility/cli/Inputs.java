package org.sparkcredibility.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.history.RiskProfile;
import org.sparkcredibility.portfolio.layout.ExperienceTables;
import org.sparkcredibility.portfolio.layout.Mapping;
import org.sparkcredibility.portfolio.layout.PeriodRules;
import org.sparkcredibility.source.JobColumn;
import org.sparkcredibility.source.JobColumn.Role;
import org.sparkcredibility.source.Source;
import org.sparkcredibility.source.SourceSpec;
import org.sparkcredibility.source.Sources;
import org.sparkcredibility.source.Wide;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.PeriodLength;

/** The tables of a job, checked before Spark starts. */
final class Inputs {
  private final Job job;

  private final SourceSpec input;
  private final @Nullable SourceSpec claims;
  private final @Nullable RenewalInput renewal;
  private final boolean skipInput;
  private final boolean skipClaims;
  private final boolean blankIsZero;

  enum OnInvalid {
    FAIL,
    SKIP
  }

  enum BlankLoss {
    INVALID,
    ZERO
  }

  /** The sources once they are open. */
  record Opened(
      ExperienceTables tables, RenewalInput.@Nullable Opened renewal, List<Source> sources) {
    List<String> warnings() {
      return sources.stream().flatMap(source -> source.warnings().stream()).toList();
    }

    /** Paths where there are any, else the names of the tables. */
    List<String> locations() {
      return sources.stream()
          .flatMap(s -> s.paths().isEmpty() ? Stream.of(s.description()) : s.paths().stream())
          .toList();
    }

    String description() {
      return String.join(
          " and ", sources.stream().map(s -> Locations.shown(s.description())).toList());
    }
  }

  /** Takes the columns of the hierarchy and the rating factors too, which only the model knows. */
  Inputs(Job job, List<String> levels, RiskProfile.Columns factors, boolean renewing) {
    this.job = job;
    this.skipInput = skipsInvalid(job, "input");
    this.skipClaims = skipsInvalid(job, "claims");
    this.blankIsZero = job.choice("input.blank-loss", BlankLoss.class) == BlankLoss.ZERO;
    Wide wide = wide();
    List<JobColumn> outerKeys = new ArrayList<>();
    Stream.of(job.names("input.segments"))
        .forEach(name -> outerKeys.add(new JobColumn("input.segments", name, Role.KEY)));
    levels.forEach(name -> outerKeys.add(new JobColumn("model.hierarchy.levels", name, Role.KEY)));
    List<JobColumn> inputColumns = new ArrayList<>(outerKeys);
    factors
        .categories()
        .forEach(name -> inputColumns.add(new JobColumn("model.tariff", name, Role.CATEGORY)));
    factors
        .numbers()
        .forEach(
            name -> inputColumns.add(new JobColumn("model.tariff.numeric", name, Role.NUMBER)));
    this.input =
        spec(job, "input", wide, inputColumns, "volume", "loss", "ratio", "squares", "manual-rate");
    // Segments and levels help to find a claim's contract, if the claims have those columns.
    List<JobColumn> optionalKeys =
        outerKeys.stream()
            .map(key -> new JobColumn(key.jobKey(), key.name(), Role.KEY, true))
            .toList();
    this.claims = job.sets("claims") ? spec(job, "claims", null, optionalKeys, "amount") : null;
    if (claims != null) {
      job.text("claims.columns.amount");
    }
    this.renewal = renewing && job.sets("renewal") ? RenewalInput.of(job, inputColumns) : null;
  }

  /** A table that does not say follows the input. */
  static boolean skipsInvalid(Job job, String table) {
    return job.choice(
            (job.has(table + ".on-invalid") ? table : "input") + ".on-invalid", OnInvalid.class)
        == OnInvalid.SKIP;
  }

  private @Nullable Wide wide() {
    if (job.has("input.columns.loss") && job.has("input.columns.ratio")) {
      throw new InvalidJobException("Set input.columns.loss or input.columns.ratio, not both.");
    }
    if (!job.sets("input.wide")) {
      return null;
    }
    for (String column : List.of("period", "volume", "loss", "ratio", "squares")) {
      if (job.has("input.columns." + column)) {
        throw new InvalidJobException(
            "input.wide takes the place of input.columns." + column + "; set only one.");
      }
    }
    if (job.has("input.wide.ratios") == job.has("input.wide.losses")) {
      throw new InvalidJobException("Set exactly one of input.wide.ratios and input.wide.losses.");
    }
    return new Wide(
        job.optional("input.wide.ratios"),
        job.optional("input.wide.losses"),
        job.optional("input.wide.volumes"));
  }

  static SourceSpec spec(
      Job job, String name, @Nullable Wide wide, List<JobColumn> keys, String... numbers) {
    String path = job.optional(name + ".path");
    String table = job.optional(name + ".table");
    String format = job.text(name + ".format");
    Sources.requireLocation(name, path, table, format);
    String columns = name + ".columns.";
    List<JobColumn> wanted = new ArrayList<>();
    for (String column : job.names(columns + "contract")) {
      wanted.add(new JobColumn(columns + "contract", column, Role.KEY));
    }
    wanted.addAll(keys);
    if (job.has(columns + "period")) {
      wanted.add(new JobColumn(columns + "period", job.text(columns + "period"), Role.PERIOD));
    }
    for (String number : numbers) {
      if (job.has(columns + number)) {
        wanted.add(new JobColumn(columns + number, job.text(columns + number), Role.NUMBER));
      }
    }
    Map<String, String> options = new TreeMap<>();
    if (job.has(name + ".options")) {
      Job.flatten(job.all().getConfig(name + ".options"))
          .forEach((key, value) -> options.put(key, value.toString()));
    }
    return new SourceSpec(
        name,
        path,
        table,
        format,
        options,
        job.optional(name + ".where"),
        wide,
        job.optional(name + ".sheet"),
        job.optional(name + ".encoding"),
        job.optional(name + ".delimiter"),
        new Notation(
            job.choice(name + ".decimal-mark", Notation.DecimalMark.class),
            job.choice(name + ".date-order", Notation.DateOrder.class)),
        wanted);
  }

  static boolean readsTables(Job job) {
    return Stream.of("input", "claims", "renewal").anyMatch(block -> job.has(block + ".table"));
  }

  Opened open(SparkSession spark, Configuration hadoop) {
    Source source = Sources.open(spark, hadoop, input);
    Source claimSource = claims == null ? null : Sources.open(spark, hadoop, claims);
    List<Source> sources = claimSource == null ? List.of(source) : List.of(source, claimSource);
    RenewalInput.Opened book = renewal == null ? null : renewal.open(spark, hadoop);
    return new Opened(
        new ExperienceTables(
            inputMapping(source),
            claimSource == null ? null : claimMapping(claimSource),
            List.of(job.names("input.segments")),
            PeriodRules.NONE
                .withOrder(List.of(job.names("input.period-order")))
                .withLength(
                    job.has("input.period-length")
                        ? job.choice("input.period-length", PeriodLength.class)
                        : null),
            sources.stream().anyMatch(s -> s.bytes() == 0)
                ? 0
                : sources.stream().mapToLong(Source::bytes).sum()),
        book,
        Stream.concat(sources.stream(), Stream.ofNullable(book).map(RenewalInput.Opened::source))
            .toList());
  }

  private Mapping inputMapping(Source source) {
    Mapping keyed = Mapping.of(source.table(), List.of(job.names("input.columns.contract")));
    Wide wide = input.wide();
    if (wide != null) {
      return keyed
          .with(Mapping.Role.PERIOD, Wide.PERIOD)
          .with(Mapping.Role.VOLUME, Wide.VOLUME)
          .with(Mapping.Role.VALUE, Wide.VALUE)
          .with(Mapping.Role.MANUAL_RATE, job.optional("input.columns.manual-rate"))
          .withRules(
              new Mapping.Rules(
                  wide.ratios() != null, blankIsZero, skipInput, wide.volumes() == null));
    }
    boolean ratios = job.has("input.columns.ratio");
    return keyed
        .with(Mapping.Role.PERIOD, job.optional("input.columns.period"))
        .with(Mapping.Role.VOLUME, job.optional("input.columns.volume"))
        .with(
            Mapping.Role.VALUE, job.optional(ratios ? "input.columns.ratio" : "input.columns.loss"))
        .with(Mapping.Role.SQUARES, job.optional("input.columns.squares"))
        .with(Mapping.Role.MANUAL_RATE, job.optional("input.columns.manual-rate"))
        .withRules(new Mapping.Rules(ratios, blankIsZero, skipInput, false));
  }

  private Mapping claimMapping(Source source) {
    return Mapping.of(source.table(), List.of(job.names("claims.columns.contract")))
        .with(Mapping.Role.PERIOD, job.optional("claims.columns.period"))
        .with(Mapping.Role.VALUE, job.text("claims.columns.amount"))
        .withRules(new Mapping.Rules(false, false, skipClaims, false));
  }
}
