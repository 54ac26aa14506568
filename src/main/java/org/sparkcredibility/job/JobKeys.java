package org.sparkcredibility.job;

import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Spelling;

/**
 * The keys that reference.conf lists, and the refusal of any other. A key whose default is null or
 * an empty block may take a map with names of the user's choice, which stays one value.
 */
public final class JobKeys {
  /** The keys whose entries have free names, and are each laid over {@code model}. */
  private static final Set<String> NAMED_MODELS = Set.of("backtest.models", "model.parts");

  /**
   * The keys of an entry of {@code model.parts} that say what it measures; its others are a
   * model's.
   */
  public static final List<String> MEASURE_KEYS =
      List.of("loss", "count", "above", "up-to", "per", "spread", "manual-rate");

  private static final Map<String, @Nullable Object> DEFAULTS = new TreeMap<>();

  /** The names in each block, by the block's key with a dot; the whole job's key is empty. */
  private static final Map<String, Set<String>> BLOCKS = new TreeMap<>();

  static {
    list(
        "",
        ConfigFactory.parseResources(JobKeys.class, "/org/sparkcredibility/cli/reference.conf")
            .resolve()
            .root());
  }

  private final Map<String, @Nullable Object> values;
  private final Function<ConfigValue, String> origin;
  private final UnaryOperator<String> shown;

  /**
   * Adds keys to {@code values}; {@code origin} and {@code shown} word a value's place and a whole
   * key for messages.
   */
  JobKeys(
      Map<String, @Nullable Object> values,
      Function<ConfigValue, String> origin,
      UnaryOperator<String> shown) {
    this.values = values;
    this.origin = origin;
    this.shown = shown;
  }

  private static void list(String prefix, ConfigObject block) {
    BLOCKS.put(prefix, new TreeSet<>(block.keySet()));
    block.forEach(
        (name, value) -> {
          if (value instanceof ConfigObject inner && !inner.isEmpty()) {
            list(prefix + name + ".", inner);
          } else {
            DEFAULTS.put(prefix + name, value.unwrapped());
          }
        });
  }

  /** Every whole key, with its default or null. */
  public static Map<String, @Nullable Object> defaults() {
    return Collections.unmodifiableMap(DEFAULTS);
  }

  /** Sets a key, a block of keys from a map, or one entry of a key's map. */
  void put(String key, @Nullable Object given) {
    Object value = given instanceof ConfigValue parsed && parsed.unwrapped() == null ? null : given;
    Set<String> block = BLOCKS.get(key + ".");
    if (block == null) {
      putValue(key, value, given);
    } else if (value instanceof Map<?, ?> map) {
      map.forEach((name, inner) -> put(key + "." + name, inner));
    } else if (value == null) {
      values.keySet().removeIf(inner -> inner.startsWith(key + "."));
    } else {
      throw new InvalidJobException(
          "%s takes keys of its own %s, not a value%s"
              .formatted(shown.apply(key), block, where(given)));
    }
  }

  private void putValue(String key, @Nullable Object value, @Nullable Object given) {
    String known =
        DEFAULTS.keySet().stream()
            .filter(each -> (key + ".").startsWith(each + "."))
            .findAny()
            .orElseThrow(() -> unknown(key, given));
    Object whole =
        known.equals(key)
            ? value
            : withEntry(values.get(known), key.substring(known.length() + 1), value);
    Object standard = DEFAULTS.get(known);
    if (whole != null && standard != null && whole instanceof Map != standard instanceof Map) {
      throw new InvalidJobException(
          shown.apply(known)
              + (whole instanceof Map
                  ? " takes a value, not keys of its own"
                  : " takes keys of its own, not a value")
              + where(given));
    }
    if (NAMED_MODELS.contains(known) && whole instanceof Map<?, ?> models) {
      models.forEach(
          (name, model) ->
              new JobKeys(
                      new TreeMap<>(),
                      origin,
                      inner ->
                          inner.replaceFirst(
                              "^model", Matcher.quoteReplacement(shown.apply(known) + "." + name)))
                  .put("model", known.equals("model.parts") ? withoutMeasure(model) : model));
    }

    values.put(known, plain(whole, !known.matches("(model|backtest|solve)\\..*")));
  }

  /** A copy of the map, if there is one, with a value at a dotted path. */
  static Map<Object, @Nullable Object> withEntry(
      @Nullable Object map, String path, @Nullable Object value) {
    Map<Object, @Nullable Object> copy =
        new LinkedHashMap<>(map instanceof Map<?, ?> old ? old : Map.of());
    String[] names = path.split("\\.", 2);
    copy.put(names[0], names.length == 1 ? value : withEntry(copy.get(names[0]), names[1], value));
    return copy;
  }

  /**
   * A copy of a parsed value in Java's own types.
   *
   * @param asWritten whether a number such as 007, which may be a name, keeps its spelling
   */
  private static @Nullable Object plain(@Nullable Object value, boolean asWritten) {
    if (value instanceof Map<?, ?> map) {
      Map<String, @Nullable Object> copy = new TreeMap<>();
      map.forEach((name, inner) -> copy.put(name.toString(), plain(inner, asWritten)));
      return Collections.unmodifiableMap(copy);
    }
    if (value instanceof Collection<?> items) {
      return items.stream().map(item -> plain(item, asWritten)).toList();
    }
    if (value instanceof ConfigValue parsed) {
      Object plain = parsed.unwrapped();
      String written =
          asWritten && plain instanceof Number ? parsed.atKey("n").getString("n") : null;
      return written == null || written.equals(String.valueOf(plain)) ? plain : written;
    }
    return value instanceof Object[] items ? plain(Arrays.asList(items), asWritten) : value;
  }

  /**
   * Suggests a key of the same name further down, as for input.contract, or the nearest beside it.
   */
  private InvalidJobException unknown(String key, @Nullable Object given) {
    String block =
        BLOCKS.keySet().stream()
            .filter(key::startsWith)
            .max(Comparator.naturalOrder())
            .orElseThrow();
    String name = key.substring(block.length());
    String meant = name.matches("(?i)exposures?|weights?") ? "volume" : name;
    List<String> below =
        Stream.concat(
                DEFAULTS.keySet().stream(),
                BLOCKS.keySet().stream().map(inner -> inner.replaceFirst("\\.$", "")))
            .filter(other -> other.startsWith(block))
            .map(shown)
            .toList();
    String suggestion =
        below.stream()
            .filter(other -> other.endsWith("." + meant))
            .findFirst()
            .map(other -> " Did you mean '" + other + "'?")
            .orElseGet(() -> Spelling.suggestion(shown.apply(key), below));
    return new InvalidJobException(
        "Unknown key '" + shown.apply(key) + "'" + where(given) + suggestion);
  }

  private String where(@Nullable Object given) {
    return given instanceof ConfigValue parsed ? " (" + origin.apply(parsed) + ")." : ".";
  }

  private static @Nullable Object withoutMeasure(@Nullable Object part) {
    if (!(part instanceof Map<?, ?> keys)) {
      return part;
    }
    Map<?, ?> model = new HashMap<>(keys);
    model.keySet().removeAll(MEASURE_KEYS);
    return model;
  }
}
