package org.sparkcredibility.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.Source;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.Sources;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.run.renewal.RenewalRules;
import org.sparkcredibility.run.renewal.RenewalRun;

/** The {@code renewal} of a job, checked before Spark starts. */
record RenewalInput(Job job, SourceSpec spec, RenewalRules rules, boolean skipInvalid) {

  enum Flag {
    TRUE,
    FALSE
  }

  /** The book with its source. */
  record Opened(Source source, Mapping table, RenewalRules rules) {}

  /** Takes the input's columns that the book has too: segments, levels and rating factors. */
  static RenewalInput of(Job given, List<JobColumn> shared) {

    Job job =
        given.has("renewal.columns.contract")
            ? given
            : Job.of(
                given
                    .given()
                    .withValue(
                        "renewal.columns.contract",
                        given.all().getValue("input.columns.contract")));
    List<JobColumn> columns = new ArrayList<>();
    shared.stream()
        .filter(column -> Table.RENEWAL.inherits(column.role()))
        .forEach(column -> columns.add(new JobColumn(Table.RENEWAL, column.role(), column.name())));
    Stream.of(job.names("renewal.keep"))
        .forEach(name -> columns.add(new JobColumn(Table.RENEWAL, Role.KEPT, name)));
    RenewalRules rules =
        new RenewalRules(
            job.number("renewal.loading"),
            number(job, "max-increase"),
            number(job, "max-decrease"),
            number(job, "minimum-rate"),
            number(job, "change"),
            job.choice("renewal.rebalance", Flag.class) == Flag.TRUE);
    return new RenewalInput(
        job,
        Inputs.spec(job, Table.RENEWAL, null, columns),
        rules,
        Inputs.skipsInvalid(job, "renewal"));
  }

  private static @Nullable Double number(Job job, String key) {
    return job.has("renewal." + key) ? job.number("renewal." + key) : null;
  }

  Opened open(SparkSession spark, Configuration hadoop) {
    Source source = Sources.open(spark, hadoop, spec);
    Mapping table =
        new Mapping(Table.RENEWAL, source.table(), spec.columns(), false, skipInvalid, false);
    RenewalRun.requireSuited(table, rules);
    return new Opened(source, table, rules);
  }
}
