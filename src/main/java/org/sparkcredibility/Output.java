package org.sparkcredibility;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.output.Destination;
import org.sparkcredibility.platform.Locations;
import org.sparkcredibility.run.JobTables;

/** Where and how to save a result, and what to record about its origin. Immutable. */
public final class Output {
  /** The output of a report that is shown without being saved. */
  static final Output NOWHERE = to("nowhere");

  private final Settings block;
  private final Map<String, Object> job;
  private final List<String> inputs;
  private final List<String> warnings;

  Output(Settings block, Map<String, Object> job, List<String> inputs, List<String> warnings) {
    this.block = block;
    this.job = Map.copyOf(job);
    this.inputs = List.copyOf(inputs);
    this.warnings = List.copyOf(warnings);
  }

  /** A folder at any Hadoop URI, with the tables in Parquet. */
  public static Output to(String path) {
    return new Output(
        Settings.NONE.under("output").with("path", path), Map.of(), List.of(), List.of());
  }

  /** Sets any key under {@code output}, as {@link Experience#with} does. */
  public Output with(String key, @Nullable Object value) {
    return new Output(block.with(key, value), job, inputs, warnings);
  }

  /** The same as {@link #with}, which is a reserved word in Python and Scala. */
  public Output set(String key, @Nullable Object value) {
    return with(key, value);
  }

  /** Writes the tables as CSV with a header. */
  public Output asCsv() {
    return with("format", "csv");
  }

  /**
   * Records these settings, as nested maps and lists, in model.json, in place of those that made
   * the result. Secrets in them are masked.
   */
  public Output withJob(Map<String, Object> job) {
    return new Output(block, job, inputs, warnings);
  }

  /** Records the paths or tables that were read, in place of the single files below those paths. */
  public Output withInputs(List<String> inputs) {
    return new Output(block, job, inputs, warnings);
  }

  /** Adds stored results that were read, which the new one must not replace. */
  Output alsoFrom(List<String> results) {
    return withInputs(
        Stream.concat(inputs.stream(), results.stream().map(Locations::resolve))
            .distinct()
            .toList());
  }

  /** Puts the caller's own warnings before the model's, in model.json and the report. */
  public Output withWarnings(List<String> warnings) {
    return new Output(block, job, inputs, warnings);
  }

  Destination destination() {
    return new Destination(
        block.text("path"),
        block.choice("format", Destination.Format.class),
        catalogNames(),
        job,
        inputs,
        warnings,
        List.of());
  }

  private Map<String, String> catalogNames() {
    Map<String, String> names = new TreeMap<>();
    block
        .entries("tables")
        .forEach(
            (table, name) -> {
              if (name instanceof Map || name instanceof List) {
                throw block.invalid(
                    "tables",
                    "one name for each table, such as { premiums = \"pricing.premiums\" }");
              }
              names.put(table, name.toString().strip());
            });
    return names;
  }

  /** The result must replace nothing that was read, whatever the caller says of its inputs. */
  Destination destination(JobTables tables) {
    Stream<String> locations =
        tables
            .all()
            .flatMap(
                source ->
                    source.paths().isEmpty()
                        ? Stream.of(source.description())
                        : source.paths().stream())
            .filter(location -> !location.isEmpty());
    return new Output(
            block,
            job.isEmpty() ? tables.job().nested() : job,
            Stream.concat(locations, inputs.stream()).toList(),
            Stream.concat(warnings.stream(), tables.warnings(List.of()).stream()).toList())
        .destination()
        .withFiles(tables.all().flatMap(source -> source.files().stream()).toList());
  }
}
