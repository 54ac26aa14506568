package org.sparkcredibility;

import java.util.List;
import java.util.Map;
import org.sparkcredibility.output.Destination;

/** Where and how to save a result, and what to record about its origin. Immutable. */
public final class Output {
  private final Destination destination;

  private Output(Destination destination) {
    this.destination = destination;
  }

  /** A folder at any Hadoop URI, with the tables in Parquet. */
  public static Output to(String path) {
    return new Output(new Destination(path, false, Map.of(), List.of(), List.of()));
  }

  /** Writes the tables as CSV with a header. */
  public Output asCsv() {
    Destination d = destination;
    return new Output(new Destination(d.path(), true, d.job(), d.inputs(), d.warnings()));
  }

  /** Records settings, as nested maps and lists, in model.json. Secrets in them are masked. */
  public Output withJob(Map<String, Object> job) {
    Destination d = destination;
    return new Output(
        new Destination(d.path(), d.csv(), Map.copyOf(job), d.inputs(), d.warnings()));
  }

  /** Records the paths or tables that were read, in place of the single files below those paths. */
  public Output withInputs(List<String> inputs) {
    Destination d = destination;
    return new Output(
        new Destination(d.path(), d.csv(), d.job(), List.copyOf(inputs), d.warnings()));
  }

  /** Puts the caller's own warnings before the model's, in model.json and the report. */
  public Output withWarnings(List<String> warnings) {
    Destination d = destination;
    return new Output(
        new Destination(d.path(), d.csv(), d.job(), d.inputs(), List.copyOf(warnings)));
  }

  /** The result must replace no file that was read, whatever the caller says of its inputs. */
  Destination destination(List<String> files) {
    return destination.alsoReading(files);
  }
}
