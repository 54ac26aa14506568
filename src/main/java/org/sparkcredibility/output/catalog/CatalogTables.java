package org.sparkcredibility.output.catalog;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.catalog.Refusal;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.platform.Locations;
import org.sparkcredibility.platform.Secrets;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.text.Spelling;

/** The catalog tables that {@code output.tables} names, by the result's names for them. */
public final class CatalogTables {
  private final Map<String, TargetTable> targets = new TreeMap<>();

  private CatalogTables() {}

  /**
   * Checks that each table may be replaced, and changes nothing.
   *
   * @param named the catalog's name for each table of the result
   * @param available the tables that the result has, or may have
   * @param inputs the paths that were read
   * @throws InvalidJobException for a name that is unknown, or a table that must not be replaced
   */
  public static CatalogTables check(
      Supplier<SparkSession> spark,
      Map<String, String> named,
      Collection<String> available,
      String resultFolder,
      List<String> inputs) {
    CatalogTables tables = new CatalogTables();
    for (String table : named.keySet()) {
      if (!available.contains(table)) {
        throw new InvalidJobException(
            "output.tables.%s: this result has no such table; it has %s.%s To write no table, set output.tables = null."
                .formatted(
                    table,
                    String.join(", ", new TreeSet<>(available)),
                    Spelling.suggestion(table, available)));
      }
    }
    named.forEach((table, name) -> tables.add(spark.get(), table, name, resultFolder, inputs));
    return tables;
  }

  private void add(
      SparkSession spark, String table, String text, String resultFolder, List<String> inputs) {
    Function<String, InvalidJobException> refusal =
        objection ->
            new InvalidJobException(
                "output.tables.%s: %s %s. Nothing was changed."
                    .formatted(table, Secrets.mask(text), objection));
    TableName name = TableName.parse(text);
    if (name == null) {
      throw refusal.apply(
          "is no table's name, such as pricing.premiums. Put a part with other signs than letters, digits and _ in backticks");
    }
    TargetTable target = find(spark, name, refusal);
    Configuration hadoop = HadoopSettings.of(spark);
    String location = target.location();
    targets.forEach(
        (other, earlier) -> {
          if (earlier.name().sql().equalsIgnoreCase(name.sql())
              || overlap(location, earlier.location(), hadoop)) {
            throw refusal.apply("is also named by output.tables." + other);
          }
        });
    for (String input : inputs) {
      if (overlap(location, input, hadoop)) {
        throw refusal.apply(
            "is read by the job, or shares its folder with what is: " + Locations.shown(input));
      }
    }
    if (overlap(location, resultFolder, hadoop)) {
      throw refusal.apply("shares its folder with output.path, " + Locations.shown(resultFolder));
    }
    targets.put(table, target);
  }

  private static TargetTable find(
      SparkSession spark, TableName name, Function<String, InvalidJobException> refusal) {
    try {
      return TargetTable.find(spark, name, refusal);
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      String cause = Refusal.in(e);
      if (cause == null) {
        throw e;
      }
      throw refusal.apply("cannot be looked up: " + StringUtils.removeEnd(cause, "."));
    }
  }

  /** Whether one place is the other or lies in it. */
  private static boolean overlap(
      @Nullable String one, @Nullable String other, Configuration hadoop) {
    String first = place(one, hadoop);
    String second = place(other, hadoop);
    return first != null
        && second != null
        && (first.startsWith(second) || second.startsWith(first));
  }

  /**
   * The host and path with a final slash, and null for what is no path. The scheme and port are
   * left out, since s3:// and s3a:// name the same files.
   */
  private static @Nullable String place(@Nullable String location, Configuration hadoop) {
    if (location == null || !location.matches("(?s)([A-Za-z][\\w+.-]*:)?[/\\\\].*")) {
      return null;
    }
    URI uri =
        new Path(location).makeQualified(FileSystem.getDefaultUri(hadoop), new Path("/")).toUri();
    try {
      return "file".equals(uri.getScheme())
          ? StringUtils.appendIfMissing(new File(uri.getPath()).getCanonicalPath(), File.separator)
          : StringUtils.appendIfMissing(host(uri) + uri.getPath(), "/");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String host(URI uri) {
    return String.valueOf(uri.getAuthority()).replaceFirst(":\\d+$", "").toLowerCase(Locale.ROOT);
  }

  /** Replaces the tables one after another. A failure says which of them are new. */
  public void replace(Map<String, ResultTable> result) {
    List<TableName> replaced = new ArrayList<>();
    targets.forEach(
        (table, target) -> {
          StringBuilder whereabouts = new StringBuilder();
          try {
            target.replaceWith(
                Objects.requireNonNull(result.get(table)).dataset(target.spark()),
                note -> whereabouts.append(' ').append(note));
            replaced.add(target.name());
          } catch (Exception e) {
            throw failure(target.name(), replaced, whereabouts.toString(), e);
          }
        });
  }

  private static RuntimeException failure(
      TableName name, List<TableName> replaced, String whereabouts, Exception e) {
    String refusal = Refusal.in(e);
    String message =
        "Cannot replace the table %s. The result folder is complete, and %s.%s The cause: %s"
            .formatted(
                name,
                replaced.isEmpty()
                    ? "no table was replaced"
                    : "only these tables were replaced: " + StringUtils.join(replaced, ", "),
                whereabouts,
                refusal != null
                    ? refusal
                    : ExceptionUtils.getRootCauseMessage(e).lines().findFirst().orElse(""));
    return refusal != null
        ? new InvalidJobException(message, e)
        : new UncheckedIOException(message, new IOException(e));
  }
}
