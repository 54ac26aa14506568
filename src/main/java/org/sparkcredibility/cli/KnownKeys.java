package org.sparkcredibility.cli;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import com.typesafe.config.ConfigValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Spelling;

/** The keys of reference.conf, and the refusal of any other. */
final class KnownKeys {
  static final Config REFERENCE =
      ConfigFactory.parseResources(KnownKeys.class, "reference.conf").resolve();

  private KnownKeys() {}

  static void check(Config given) {
    check(given.root(), REFERENCE.root(), "");
    if (given.hasPath("backtest.models")) {
      given
          .getObject("backtest.models")
          .forEach(
              (name, entry) ->
                  check(entry, REFERENCE.getObject("model"), "backtest.models." + name));
    }
  }

  private static void check(ConfigValue given, ConfigValue known, String path) {
    if (!(known instanceof ConfigObject keys)) {
      if (given instanceof ConfigObject && !path.startsWith("solve.")) {
        throw new InvalidJobException(path + " takes a value, not keys of its own" + where(given));
      }
      return;
    }
    if (!(given instanceof ConfigObject block)) {
      if (given.valueType() == ConfigValueType.NULL) {
        return;
      }
      throw new InvalidJobException(
          "%s takes keys of its own%s, not a value%s"
              .formatted(
                  path, keys.isEmpty() ? "" : " " + new TreeSet<>(keys.keySet()), where(given)));
    }
    // An empty block in the reference, such as options, takes any key.
    if (keys.isEmpty()) {
      return;
    }
    String prefix = path.isEmpty() ? "" : path + ".";
    for (Map.Entry<String, ConfigValue> entry : new TreeMap<>(block).entrySet()) {
      ConfigValue expected = keys.get(entry.getKey());
      if (expected == null) {
        throw new InvalidJobException(
            "Unknown key '"
                + prefix
                + entry.getKey()
                + "'"
                + where(entry.getValue())
                + suggestion(entry.getKey(), prefix, keys));
      }
      check(entry.getValue(), expected, prefix + entry.getKey());
    }
  }

  /** A key of that very name further down, as for input.contract; else the nearest beside it. */
  private static String suggestion(String key, String prefix, ConfigObject keys) {
    if (key.matches("(?i)exposures?|weights?") && keys.containsKey("volume")) {
      return " Did you mean '" + prefix + "volume'?";
    }
    List<String> below = new ArrayList<>();
    collect(keys, prefix, below);
    below.removeIf(path -> !path.endsWith("." + key));
    return below.isEmpty()
        ? Spelling.suggestion(
            prefix + key, keys.keySet().stream().sorted().map(name -> prefix + name).toList())
        : Spelling.suggestion(prefix + key, below);
  }

  private static void collect(ConfigObject block, String prefix, List<String> paths) {
    new TreeMap<>(block)
        .forEach(
            (key, value) -> {
              paths.add(prefix + key);
              if (value instanceof ConfigObject inner) {
                collect(inner, prefix + key + ".", paths);
              }
            });
  }

  private static String where(ConfigValue value) {
    String origin = value.origin().description();
    if (origin.contains(Overrides.ORIGIN)) {
      return " (" + Overrides.ORIGIN + ").";
    }
    return " (" + Locations.shown(origin).replaceFirst(": (\\d+).*", ", line $1") + ").";
  }
}
