package org.sparkcredibility.run.solve;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigList;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.text.Spelling;

/** An object of the job, whose values are read with errors that give their whole key. */
record JobBlock(String path, Config config) {

  boolean has(String key) {
    return config.hasPath(key);
  }

  JobBlock section(String key) {
    if (value(key) instanceof ConfigObject object) {
      return new JobBlock(path + "." + key, object.toConfig());
    }
    throw invalid(key, "an object");
  }

  /** A list of objects, each with no keys but the given ones. */
  List<JobBlock> sections(String key, String... keys) {
    if (!(value(key) instanceof ConfigList list)) {
      throw invalid(key, "a list of objects");
    }
    List<String> known = List.of(keys);
    List<JobBlock> sections = new ArrayList<>();
    for (ConfigValue element : list) {
      if (!(element instanceof ConfigObject object)) {
        throw invalid(key, "a list of objects");
      }
      String place = "%s.%s[%d]".formatted(path, key, sections.size() + 1);
      for (String given : object.keySet()) {
        if (!known.contains(given)) {
          throw new InvalidJobException(
              "Unknown key %s.%s.%s".formatted(place, given, Spelling.suggestion(given, known)));
        }
      }
      sections.add(new JobBlock(place, object.toConfig()));
    }
    return sections;
  }

  String text(String key) {
    return read(key, String::valueOf);
  }

  double number(String key) {
    return read(key, Setting::toNumber);
  }

  /** A number that meets a condition, which {@code wording} states: "above 0". */
  double number(String key, String wording, DoublePredicate condition) {
    double number = number(key);
    if (!condition.test(number)) {
      throw invalid(key, wording);
    }
    return number;
  }

  /** A list of numbers; a single number is a list of one. */
  List<Double> numbers(String key) {
    return read(key, Setting::toNumbers);
  }

  /** At least one number, each meeting a condition, which {@code wording} states. */
  List<Double> numbers(String key, String wording, DoublePredicate condition) {
    List<Double> numbers = numbers(key);
    if (numbers.isEmpty() || !numbers.stream().allMatch(condition::test)) {
      throw invalid(key, "one or more numbers, each " + wording);
    }
    return numbers;
  }

  <E extends Enum<E>> E choice(String key, Class<E> type) {
    return read(key, given -> Setting.toChoice(given, type));
  }

  /** Reads a value as a {@link Setting}'s reader does. */
  <T> T read(String key, Function<Object, T> reader) {
    return Setting.read(path + "." + key, value(key).unwrapped(), reader);
  }

  /** The error for a value that breaks a rule, which completes "must be ...". */
  InvalidJobException invalid(String key, String rule) {
    return new InvalidJobException(
        "%s.%s is '%s', but must be %s%s"
            .formatted(path, key, value(key).unwrapped(), rule, rule.endsWith("?") ? "" : "."));
  }

  private ConfigValue value(String key) {
    if (!has(key)) {
      throw new InvalidJobException("This problem needs %s.%s.".formatted(path, key));
    }
    return config.getValue(key);
  }
}
