package org.sparkcredibility.job;

import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Spelling;

/**
 * What a job sets, seen from one of its blocks: keys are relative to that block, and messages give
 * them whole. A key that is not set has the default of reference.conf. The values never change; it
 * notes which are read, to report the others.
 */
public final class Settings {
  /** A job that sets nothing. */
  public static final Settings NONE = new Settings("", new TreeMap<>());

  private final String prefix;
  private final Map<String, @Nullable Object> given;
  private final Set<String> read = ConcurrentHashMap.newKeySet();

  private Settings(String prefix, Map<String, @Nullable Object> given) {
    this.prefix = prefix;
    this.given = given;
  }

  /** The block {@code model} with these values, whose keys are not checked. */
  public Settings(Map<String, ?> model) {
    this("model.", new TreeMap<>());
    model.forEach((key, value) -> given.put(prefix + key, value));
  }

  /** A parsed job, with the words in which a message says where a value stands. */
  public static Settings of(ConfigObject job, Function<ConfigValue, String> origin) {
    Settings settings = new Settings("", new TreeMap<>());
    job.forEach(new JobKeys(settings.given, origin, key -> key)::put);
    return settings;
  }

  /** An object in a list, which may have no keys but these. */
  public static Settings ofElement(String path, @Nullable Object element, List<String> keys) {
    if (!(element instanceof Map<?, ?> map)) {
      throw new InvalidJobException(
          "%s is '%s', but must be an object: { %s = ... }.".formatted(path, element, keys.get(0)));
    }
    Settings settings = new Settings(path + ".", new TreeMap<>());
    map.forEach(
        (key, value) -> {
          if (!keys.contains(key.toString())) {
            throw new InvalidJobException(
                "Unknown key %s.%s.%s"
                    .formatted(path, key, Spelling.suggestion(key.toString(), keys)));
          }
          settings.given.put(path + "." + key, value);
        });
    return settings;
  }

  /**
   * These settings with one more key, or with a block's keys from a map. Null unsets; see {@link
   * JobKeys}.
   */
  public Settings with(String key, @Nullable Object value) {
    return withIn("", key, value);
  }

  /** Sets a key after a start such as "model.", which a refusal leaves out as the caller did. */
  public Settings withIn(String start, String key, @Nullable Object value) {
    Settings changed = new Settings(prefix, new TreeMap<>(given));
    new JobKeys(
            changed.given,
            parsed -> parsed.origin().description(),
            whole -> whole.substring(prefix.length() + start.length()))
        .put(prefix + start + key, value);
    return changed;
  }

  /** These settings with another job's block in place of their own. */
  public Settings withBlock(String block, Settings other) {
    Settings changed = with(block, null);
    other.given.keySet().stream()
        .filter(key -> key.startsWith(prefix + block + "."))
        .forEach(key -> changed.given.put(key, other.given.get(key)));
    return changed;
  }

  public Settings under(String block) {
    return new Settings(prefix + block + ".", given);
  }

  /** The whole key of this block. */
  public String path() {
    return prefix.replaceFirst("\\.$", "");
  }

  /** Whether a key has a value, if only by default. */
  public boolean has(String key) {
    return value(key) != null;
  }

  /** Whether the job sets anything at or under a key. */
  public boolean sets(String key) {
    return given.get(prefix + key) != null
        || under(key).values().values().stream().anyMatch(value -> !Map.of().equals(value));
  }

  /** Whether the job sets a key, or says that it is null. */
  public boolean mentions(String key) {
    return given.containsKey(prefix + key);
  }

  public @Nullable Object value(String key) {
    Object value = given.get(prefix + key);
    return value != null ? value : JobKeys.defaults().get(prefix + key);
  }

  /** What the job sets in this block, by dotted keys. */
  public Map<String, Object> values() {
    Map<String, Object> values = new TreeMap<>();
    given.forEach(
        (key, value) -> {
          if (value != null && key.startsWith(prefix)) {
            values.put(key.substring(prefix.length()), value);
          }
        });
    return values;
  }

  /**
   * What the job sets, as nested maps for {@code model.json}. What is not JSON, such as a Dataset,
   * is left out.
   */
  public Map<String, Object> nested() {
    Map<String, Object> blocks = new TreeMap<>();
    values()
        .forEach(
            (key, value) -> {
              if (Stream.of(String.class, Number.class, Boolean.class, List.class, Map.class)
                  .anyMatch(type -> type.isInstance(value))) {
                String[] names = key.split("\\.", 2);
                blocks.put(
                    names[0],
                    names.length == 1
                        ? value
                        : JobKeys.withEntry(blocks.get(names[0]), names[1], value));
              }
            });
    return blocks;
  }

  /** Only these blocks of a job, with their defaults filled in. */
  public Settings completed(List<String> blocks) {
    Settings whole = new Settings("", new TreeMap<>());
    JobKeys.defaults().keySet().stream()
        .filter(key -> blocks.contains(key.split("\\.", 2)[0]))
        .forEach(key -> whole.given.put(key, value(key)));
    return whole;
  }

  /** The given value or the default; a setting with neither is an error. */
  public <T> T get(Setting<T> setting) {
    String who = prefix.startsWith("model.") ? "This method" : "The job";
    return find(setting)
        .orElseThrow(() -> new InvalidJobException(who + " needs " + prefix + setting.key() + "."));
  }

  /** The given value or the default, if there is either. */
  public <T> Optional<T> find(Setting<T> setting) {
    read.add(setting.key());
    return Optional.ofNullable(value(setting.key())).map(found -> setting.read(prefix, found));
  }

  /** Reads a key that is used in one place only, and so needs no constant. */
  public <T> T read(String key, Function<Object, T> reader) {
    return get(new Setting<>(key, reader));
  }

  public String text(String key) {
    return read(key, Setting::toText);
  }

  public @Nullable String optionalText(String key) {
    return has(key) ? text(key) : null;
  }

  /** One name or a list of them; none if the key is not set. */
  public List<String> names(String key) {
    return find(Setting.names(key)).orElse(List.of());
  }

  /** The entries of a key that takes a map, without those that are null. */
  public Map<String, Object> entries(String key) {
    Map<String, Object> entries = new TreeMap<>();
    if (value(key) instanceof Map<?, ?> map) {
      map.entrySet().stream()
          .filter(entry -> entry.getValue() != null)
          .forEach(entry -> entries.put(entry.getKey().toString(), entry.getValue()));
    }
    return entries;
  }

  /** A number that meets a condition, which {@code wording} states: "above 0". */
  public double number(String key, String wording, DoublePredicate condition) {
    return get(Setting.number(key, wording, condition));
  }

  public double positive(String key) {
    return number(key, "above 0", value -> value > 0);
  }

  public long whole(String key, long lowest, long highest) {
    return read(key, value -> Setting.toWhole(value, lowest, highest));
  }

  /** A list of numbers; a single number is a list of one. */
  public List<Double> numbers(String key) {
    return get(Setting.numbers(key));
  }

  /** At least one number, each meeting a condition, which {@code wording} states. */
  public List<Double> numbers(String key, String wording, DoublePredicate condition) {
    List<Double> numbers = numbers(key);
    if (numbers.isEmpty() || !numbers.stream().allMatch(condition::test)) {
      throw invalid(key, "one or more numbers, each " + wording);
    }
    return numbers;
  }

  public <E extends Enum<E>> E choice(String key, Class<E> type) {
    return read(key, value -> Setting.toChoice(value, type));
  }

  /** A list of objects, each with no keys but the given ones. */
  public List<Settings> elements(String key, String... keys) {
    if (!(read(key, value -> value) instanceof List<?> list)) {
      throw invalid(key, "a list of objects");
    }
    return IntStream.range(0, list.size())
        .mapToObj(i -> ofElement(prefix + key + "[" + (i + 1) + "]", list.get(i), List.of(keys)))
        .toList();
  }

  /** The error for a value that breaks a rule, which completes "must be ...". */
  public InvalidJobException invalid(String key, String rule) {
    return Setting.invalid(prefix + key, value(key), rule);
  }

  /** The keys that were given and never read. */
  public List<String> ignored() {
    return values().keySet().stream().filter(key -> !read.contains(key)).toList();
  }
}
