package org.sparkcredibility.run;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.Wide;
import org.sparkcredibility.job.JobKeys;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.job.Table;

/** The columns that a table takes from the input, or from a fit, where the job names none. */
public final class Inheritance {
  private Inheritance() {}

  /** Claims that name no contract have the input's, and its period unless they name a time. */
  static Settings toClaims(Settings given) {
    if (!given.sets("claims")) {
      return given;
    }
    Settings job = given;
    if (!job.has("claims.columns.contract")
        && !job.mentions("claims.columns.period")
        && Table.CLAIMS.roles.stream()
            .noneMatch(
                role -> role.holds == Role.Holds.PERIOD && given.has(Table.CLAIMS.key(role)))) {
      job = job.with("claims.columns.period", job.value("input.columns.period"));
    }
    job = orElse(job, "claims.columns.contract", job.value("input.columns.contract"));
    return orElse(job, "claims.columns.amount", "amount");
  }

  static Settings toBook(Settings job) {
    return orElse(job, "renewal.columns.contract", job.value("input.columns.contract"));
  }

  private static Settings orElse(Settings job, String key, @Nullable Object value) {
    return job.has(key) ? job : job.with(key, value);
  }

  /**
   * Adds the columns that a fit recorded, but not its filter or its leniency with invalid rows.
   *
   * @param recorded the fit's job as nested maps, of which a caller may have written any part
   */
  public static Settings fromFit(Settings given, Map<String, Object> recorded) {
    Settings job = given;
    Map<?, ?> wide =
        recorded.get("input") instanceof Map<?, ?> input
                && input.get("wide") instanceof Map<?, ?> block
            ? block
            : Map.of();
    boolean byAge =
        "age"
            .equalsIgnoreCase(
                String.valueOf(
                    given.mentions("input.wide.by")
                        ? given.value("input.wide.by")
                        : wide.get("by")));
    List<Role> replaced =
        Wide.replaced(
            byAge ? Wide.By.AGE : Wide.By.PERIOD,
            given.has("input.wide.volumes") || wide.get("volumes") != null);
    for (String key : JobKeys.defaults().keySet()) {
      boolean column =
          key.matches(
                  "input\\.(segments|incremental|missing-valuations|ages-per-period|columns\\..*|wide\\..*)")
              || (key.startsWith("claims.columns.") && given.sets("claims"));
      Object value = recorded;
      for (String name : key.split("\\.", -1)) {
        value = value instanceof Map<?, ?> block ? block.get(name) : null;
      }
      if (column
          && value != null
          && !given.mentions(key)
          && rivals(key, replaced).noneMatch(given::sets)) {
        job = job.with(key, value);
      }
    }
    return job;
  }

  /**
   * Adds the blocks that a fit recorded for its experience and its book, where the job does not say
   * where those are.
   */
  public static Settings sourcesFromFit(Settings given, Map<String, Object> recorded) {
    Settings job = given;
    for (List<String> blocks : List.of(List.of("input", "claims", "adjust"), List.of("renewal"))) {
      String source = blocks.get(0);
      if (!SourceSpec.isLocated(given.under(source))
          && SourceSpec.isLocated(Settings.NONE.with(source, recorded.get(source)).under(source))) {
        for (String block : blocks) {
          job = job.with(block, null).with(block, recorded.get(block));
          for (Map.Entry<String, Object> own : given.under(block).values().entrySet()) {
            job = job.with(block + "." + own.getKey(), own.getValue());
          }
        }
      }
    }
    return job;
  }

  /** The keys that cannot stand beside one. */
  private static Stream<String> rivals(String key, List<Role> replaced) {
    if (key.startsWith("input.wide.")) {
      Stream<String> patterns =
          key.endsWith("volumes") || key.endsWith("by")
              ? Stream.of()
              : Stream.of("input.wide.ratios", "input.wide.losses");
      return Stream.concat(patterns, replaced.stream().map(Table.INPUT::key));
    }
    return Table.INPUT.roles.stream()
        .filter(role -> Table.INPUT.key(role).equals(key))
        .flatMap(
            role ->
                Stream.concat(
                    replaced.contains(role)
                        ? Stream.of("input.wide.ratios", "input.wide.losses", "input.wide.volumes")
                        : Stream.of(),
                    Stream.ofNullable(role.alternative()).map(Table.INPUT::key)));
  }
}
