package org.sparkcredibility.job;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Spelling;

/**
 * One key of a job, relative to the block whose {@link Settings} read it. Its default is in
 * reference.conf.
 *
 * @param reader turns a given text, number, list or map into the value; it throws an {@link
 *     IllegalArgumentException} whose message completes "KEY must be ..."
 */
public record Setting<T>(String key, Function<Object, T> reader) {

  /** Any finite number. */
  public static Setting<Double> number(String key) {
    return new Setting<>(key, Setting::toNumber);
  }

  /** A finite number that meets a condition, which {@code wording} states: "at least 0". */
  public static Setting<Double> number(String key, String wording, DoublePredicate condition) {
    return new Setting<>(
        key,
        given -> {
          double value = toNumber(given);
          if (!condition.test(value)) {
            throw new IllegalArgumentException(wording);
          }
          return value;
        });
  }

  /** A number that meets a condition, or empty for the one word that may stand in its place. */
  public static Setting<Optional<Double>> numberOr(
      String word, String key, String wording, DoublePredicate condition) {
    return new Setting<>(
        key,
        given -> {
          try {
            return given.toString().equalsIgnoreCase(word)
                ? Optional.empty()
                : Optional.of(number(key, wording, condition).reader.apply(given));
          } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(word + ", or " + wording, e);
          }
        });
  }

  /** A list of finite numbers. */
  public static Setting<List<Double>> numbers(String key) {
    return new Setting<>(key, Setting::toNumbers);
  }

  /** A list of column names. */
  public static Setting<List<String>> names(String key) {
    return new Setting<>(key, given -> toList(given).stream().map(Setting::toName).toList());
  }

  /** One of an enum's constants, spelled as {@link #word} spells them. */
  public static <E extends Enum<E>> Setting<E> choice(String key, Class<E> type) {
    return new Setting<>(key, given -> toChoice(given, type));
  }

  /** How jobs and results spell a constant: BICHSEL_STRAUB is bichsel-straub. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static <E extends Enum<E>> E toChoice(Object given, Class<E> type) {
    List<String> words = Arrays.stream(type.getEnumConstants()).map(Setting::word).toList();
    int index = words.indexOf(given.toString().toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new IllegalArgumentException(
          "one of "
              + String.join(", ", words)
              + "."
              + Spelling.suggestion(given.toString(), words));
    }
    return type.getEnumConstants()[index];
  }

  public static double toNumber(Object given) {
    try {
      double value = new BigDecimal(given.toString().strip()).doubleValue();
      if (Double.isInfinite(value)) {
        throw new IllegalArgumentException("a finite number");
      }
      return value;
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("a finite number", e);
    }
  }

  public static List<Double> toNumbers(Object given) {
    return toList(given).stream().map(Setting::toNumber).toList();
  }

  public static long toWhole(Object given, long lowest, long highest) {
    BigDecimal value = new BigDecimal(toNumber(given) == 0 ? "0" : given.toString().strip());
    if (value.stripTrailingZeros().scale() > 0
        || value.compareTo(BigDecimal.valueOf(lowest)) < 0
        || value.compareTo(BigDecimal.valueOf(highest)) > 0) {
      throw new IllegalArgumentException("a whole number from " + lowest + " to " + highest);
    }
    return value.longValue();
  }

  public static boolean toFlag(Object given) {
    return switch (given.toString().toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw new IllegalArgumentException("true or false");
    };
  }

  static String toText(Object given) {
    List<?> values = toList(given);
    if (values.size() != 1 || toName(values.get(0)).isEmpty()) {
      throw new IllegalArgumentException("one value that is not empty");
    }
    return toName(values.get(0));
  }

  private static String toName(@Nullable Object given) {
    if (given == null || given instanceof Map || given instanceof List) {
      throw new IllegalArgumentException("text");
    }
    return given.toString();
  }

  public static List<?> toList(Object given) {
    return given instanceof List<?> list ? list : List.of(given);
  }

  /** Whether a value given under {@code model} means what the default does. */
  public boolean isDefault(@Nullable Object given) {
    Object standard = JobKeys.defaults().get("model." + key);
    try {
      return given == null || (standard != null && reader.apply(given).equals(read(standard)));
    } catch (IllegalArgumentException e) {
      // Methods may read one key differently, as the hierarchical one does between.
      return false;
    }
  }

  /** Reads a value given under {@code model}, or says what is wrong with it. */
  public T read(Object given) {
    return read("model.", given);
  }

  T read(String prefix, Object given) {
    try {
      return reader.apply(given);
    } catch (IllegalArgumentException e) {
      throw invalid(prefix + key, given, String.valueOf(e.getMessage()));
    }
  }

  static InvalidJobException invalid(String key, @Nullable Object given, String rule) {
    return new InvalidJobException(
        "%s is '%s', but must be %s%s"
            .formatted(key, given, rule, rule.matches("(?s).*[?.]") ? "" : "."));
  }
}
