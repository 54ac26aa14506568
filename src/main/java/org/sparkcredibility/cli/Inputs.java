package org.sparkcredibility.cli;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.Source;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.Sources;
import org.sparkcredibility.input.Wide;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.PeriodLength;
import org.sparkcredibility.portfolio.validation.ExperienceTables;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.portfolio.validation.PeriodRules;
import org.sparkcredibility.text.Notation;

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
    List<JobColumn> shared = new ArrayList<>();
    Map.of(
            Role.SEGMENT,
            List.of(job.names("input.segments")),
            Role.LEVEL,
            levels,
            Role.CATEGORY,
            factors.categories(),
            Role.NUMERIC,
            factors.numbers())
        .forEach(
            (role, names) ->
                names.forEach(name -> shared.add(new JobColumn(Table.INPUT, role, name))));
    shared.sort(Comparator.comparing(JobColumn::role));
    this.input = spec(job, Table.INPUT, wide(), shared);
    // Segments and levels help to find a claim's contract, if the claims have those columns.
    List<JobColumn> optionalKeys =
        shared.stream()
            .filter(key -> key.role().holds == Role.Holds.KEY)
            .map(key -> new JobColumn(Table.CLAIMS, key.role(), key.name(), true))
            .toList();
    this.claims = job.sets("claims") ? spec(job, Table.CLAIMS, null, optionalKeys) : null;
    if (claims != null) {
      job.text("claims.columns.amount");
    }
    this.renewal = renewing && job.sets("renewal") ? RenewalInput.of(job, input.columns()) : null;
  }

  /** A table that does not say follows the input. */
  static boolean skipsInvalid(Job job, String table) {
    return job.choice(
            (job.has(table + ".on-invalid") ? table : "input") + ".on-invalid", OnInvalid.class)
        == OnInvalid.SKIP;
  }

  private @Nullable Wide wide() {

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

  static SourceSpec spec(Job job, Table kind, @Nullable Wide wide, List<JobColumn> inherited) {
    String name = kind.block();
    String path = job.optional(name + ".path");
    String table = job.optional(name + ".table");
    String format = job.text(name + ".format");
    Sources.requireLocation(name, path, table, format);
    List<JobColumn> wanted = new ArrayList<>(inherited);
    for (Role role : kind.roles) {
      String key = kind.key(role);
      if (role.alternative() != null && job.has(key) && job.has(kind.key(role.alternative()))) {
        throw new InvalidJobException(
            "Set %s or %s, not both.".formatted(key, kind.key(role.alternative())));
      }
      if (role == Role.CONTRACT) {
        Stream.of(job.names(key)).forEach(column -> wanted.add(new JobColumn(kind, role, column)));
      } else if (job.has(key)) {
        wanted.add(new JobColumn(kind, role, job.text(key)));
      }
    }
    wanted.sort(Comparator.comparing(JobColumn::role));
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
            claims == null || claimSource == null
                ? null
                : new Mapping(
                    Table.CLAIMS, claimSource.table(), claims.columns(), false, skipClaims, false),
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
    Wide wide = input.wide();
    Mapping mapping =
        new Mapping(
            Table.INPUT,
            source.table(),
            input.columns(),
            blankIsZero,
            skipInput,
            wide != null && wide.volumes() == null);
    return wide == null
        ? mapping
        : mapping
            .with(Role.PERIOD, Wide.PERIOD)
            .with(Role.VOLUME, Wide.VOLUME)
            .with(wide.ratios() == null ? Role.LOSS : Role.RATIO, Wide.VALUE);
  }
}
