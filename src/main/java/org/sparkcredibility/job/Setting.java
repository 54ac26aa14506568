package org.sparkcredibility.job;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Spelling;

/**
 * One key under {@code model} in a job.
 *
 * @param fallback the default, as a job would give it; null for a setting that has none
 * @param reader turns a given text, number or list into the value; it throws an {@link
 *     IllegalArgumentException} whose message completes "KEY must be ..."
 */
public record Setting<T>(String key, @Nullable Object fallback, Function<Object, T> reader) {

  /** Any finite number. */
  public static Setting<Double> number(String key, @Nullable Double fallback) {
    return new Setting<>(key, fallback, Setting::toNumber);
  }

  /** A finite number that meets a condition, which {@code wording} states: "at least 0". */
  public static Setting<Double> number(
      String key, @Nullable Double fallback, String wording, DoublePredicate condition) {
    return new Setting<>(
        key,
        fallback,
        given -> {
          double value = toNumber(given);
          if (!condition.test(value)) {
            throw new IllegalArgumentException(wording);
          }
          return value;
        });
  }

  /** A list of finite numbers, with no default. */
  public static Setting<List<Double>> numbers(String key) {
    return new Setting<>(key, null, Setting::toNumbers);
  }

  /** A list of column names, empty by default. */
  public static Setting<List<String>> names(String key) {
    return new Setting<>(
        key, List.of(), given -> toList(given).stream().map(String::valueOf).toList());
  }

  /** One of an enum's constants, spelled as {@link #word} spells them. */
  public static <E extends Enum<E>> Setting<E> choice(String key, E fallback) {
    return new Setting<>(
        key, word(fallback), given -> toChoice(given, fallback.getDeclaringClass()));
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

  private static List<?> toList(Object given) {
    return given instanceof List<?> list ? list : List.of(given);
  }

  /** Reads a given value, or says what is wrong with it. */
  public T read(Object given) {
    return read("model." + key, given, reader);
  }

  /** The same for any key of a job. */
  public static <T> T read(String key, Object given, Function<Object, T> reader) {
    try {
      return reader.apply(given);
    } catch (IllegalArgumentException e) {
      String rule = String.valueOf(e.getMessage());
      throw new InvalidJobException(
          "%s is '%s', but must be %s%s".formatted(key, given, rule, rule.endsWith("?") ? "" : "."),
          e);
    }
  }
}
