package org.sparkcredibility.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueFactory;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;

/**
 * A job file with its overrides: keys checked, substitutions made and paths absolute.
 *
 * @param given what the user set
 * @param all the same over the defaults
 */
record Job(Config given, Config all) {
  private static final List<String> PATHS =
      List.of("input.path", "claims.path", "renewal.path", "output.path", "score.model");

  static Job of(List<String> arguments, Configuration hadoop) {
    List<String> names = arguments.stream().filter(word -> !Overrides.isOne(word)).toList();
    if (names.size() > 1) {
      throw new InvalidJobException(
          "Give one job file at most, and everything else as key=value; found " + names + ".");
    }
    JobFiles files = new JobFiles(hadoop);
    Config file = names.isEmpty() ? ConfigFactory.empty() : files.parse(names.get(0));
    Config overrides = Overrides.parse(arguments.stream().filter(Overrides::isOne).toList());
    Config given = overrides.withFallback(file).resolve();
    KnownKeys.check(given);
    Job job = of(given);
    for (String key : PATHS) {
      if (given.hasPath(key)) {
        Path folder =
            overrides.resolve().hasPath(key)
                ? Locations.workingDirectory()
                : folderOf(given.getValue(key), files.all());
        given =
            given.withValue(
                key, ConfigValueFactory.fromAnyRef(Locations.resolve(folder, job.text(key))));
      }
    }
    return of(given);
  }

  static Job of(Config given) {
    return new Job(given, given.withFallback(KnownKeys.REFERENCE));
  }

  /** That of the file in which a value stands; the job file's for one from the environment. */
  private static Path folderOf(ConfigValue value, List<Path> files) {
    return files.stream()
        .filter(file -> value.origin().description().contains(file + ": "))
        .max(Comparator.comparingInt(file -> file.toString().length()))
        .orElse(files.get(0))
        .getParent();
  }

  boolean has(String key) {
    return all.hasPath(key);
  }

  /** Whether the user set anything at or under a key. */
  boolean sets(String key) {
    return given.hasPath(key)
        && (!(given.getValue(key) instanceof ConfigObject block)
            || !block.toConfig().entrySet().isEmpty());
  }

  String text(String key) {
    if (!has(key)) {
      throw new InvalidJobException("The job needs " + key + ".");
    }
    if (all.getValue(key) instanceof ConfigList) {
      throw new InvalidJobException(key + " takes one value, not a list.");
    }
    if (all.getString(key).isEmpty()) {
      throw new InvalidJobException(key + " is empty.");
    }
    return all.getString(key);
  }

  @Nullable String optional(String key) {
    return has(key) ? text(key) : null;
  }

  /** One name or a list of them. */
  String[] names(String key) {
    return has(key) && all.getValue(key) instanceof ConfigList
        ? all.getStringList(key).toArray(String[]::new)
        : new String[] {text(key)};
  }

  <E extends Enum<E>> E choice(String key, Class<E> type) {
    return read(key, text -> Setting.toChoice(text, type));
  }

  double number(String key) {
    return read(key, Setting::toNumber);
  }

  long whole(String key, long lowest, long highest) {
    return read(
        key,
        text -> {
          BigDecimal value = new BigDecimal(Setting.toNumber(text) == 0 ? "0" : text.strip());
          if (value.stripTrailingZeros().scale() > 0
              || value.compareTo(BigDecimal.valueOf(lowest)) < 0
              || value.compareTo(BigDecimal.valueOf(highest)) > 0) {
            throw new IllegalArgumentException("a whole number from " + lowest + " to " + highest);
          }
          return value.longValue();
        });
  }

  private <T> T read(String key, Function<String, T> reader) {
    return Setting.read(key, text(key), given -> reader.apply(given.toString()));
  }

  String outputPath() {
    return Locations.resolve(Locations.workingDirectory(), text("output.path"));
  }

  /** The values under a block by their dotted keys, without those that are null. */
  static Map<String, Object> flatten(Config block) {
    Map<String, Object> values = new TreeMap<>();
    for (Map.Entry<String, ConfigValue> entry : block.entrySet()) {
      values.put(
          String.join(".", ConfigUtil.splitPath(entry.getKey())), entry.getValue().unwrapped());
    }
    return values;
  }

  /** The blocks that a command used, for the record. */
  Map<String, Object> record(List<String> blocks) {
    Map<String, Object> record = new TreeMap<>();
    for (String block : blocks) {
      if (has(block) && (!List.of("claims", "renewal").contains(block) || sets(block))) {
        record.put(block, sorted(all.getValue(block).unwrapped()));
      }
    }
    return record;
  }

  private static Object sorted(Object value) {
    if (!(value instanceof Map<?, ?> block)) {
      return value;
    }
    Map<String, Object> kept = new TreeMap<>();
    block.forEach(
        (key, inner) -> {
          if (inner != null) {
            kept.put(key.toString(), sorted(inner));
          }
        });
    return kept;
  }
}
