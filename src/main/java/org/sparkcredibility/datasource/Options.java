package org.sparkcredibility.datasource;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.util.CaseInsensitiveMap;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.Job;
import org.sparkcredibility.platform.ScalaValues;

/** The options of a read or write: a few of the data source's own, and otherwise keys of a job. */
public final class Options {
  /** The options not yet taken, sorted so that a key overrides a block that it lies in. */
  private final Map<String, String> remaining;

  public Options(scala.collection.immutable.Map<String, String> given) {
    // Spark's map shows its keys in lower case, but a key may hold the name of a column or a part.
    var spelled = given instanceof CaseInsensitiveMap<String> folded ? folded.originalMap() : given;
    remaining = ScalaValues.map(spelled);
  }

  /** Removes an option that is no key of a job, and returns its value. */
  public String take(String name, String otherwise) {
    return remaining.keySet().stream()
        .filter(name::equalsIgnoreCase)
        .findAny()
        .map(remaining::remove)
        .orElse(otherwise);
  }

  Set<String> keys() {
    return remaining.keySet();
  }

  /** The job in the file of the option {@code job}, overridden by the remaining options. */
  public Job job(SparkSession spark) {
    List<String> arguments = new ArrayList<>();
    String file = take("job", "");
    if (!file.isEmpty()) {
      arguments.add(file);
    }
    remaining.forEach(
        (key, value) -> {
          if (!key.matches("[\\p{L}\"][^=/:\\\\]*")) {
            throw new InvalidJobException(
                key.startsWith("__")
                    ? "The data source credibility takes no partitionBy or clusterBy; see input.segments."
                    : "The option '" + key + "' is no key of a job.");
          }
          arguments.add(key + "=" + value);
        });
    return Job.of(spark, arguments.toArray(String[]::new));
  }
}
