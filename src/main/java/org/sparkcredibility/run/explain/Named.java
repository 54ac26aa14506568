package org.sparkcredibility.run.explain;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.portfolio.codec.ByteTable;
import org.sparkcredibility.portfolio.codec.KeySpelling;
import org.sparkcredibility.portfolio.codec.PackedKey;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Keys;

/**
 * The contracts that are to be explained. A name is the value of each contract column, which finds
 * the contract in every segment, or else the values of the segments and levels before those.
 */
public record Named(List<List<String>> names) implements Serializable {
  static final int MOST = 200;

  private static final String KEY = "explain.contracts";

  /** Reads a value or a list of names, in which a key of several columns is a list itself. */
  public static Named of(@Nullable Object given) {
    List<?> items = given instanceof List<?> list ? list : Stream.ofNullable(given).toList();
    if (items.isEmpty() || items.size() > MOST) {
      throw new InvalidJobException(
          "%s must name from 1 to %d contracts, such as [F202, F203].".formatted(KEY, MOST));
    }
    return new Named(
        items.stream()
            .map(
                item ->
                    (item instanceof List<?> values ? values.stream() : Stream.of(item))
                        .map(Named::text)
                        .toList())
            .distinct()
            .toList());
  }

  private static String text(@Nullable Object value) {
    if (value == null || value instanceof Map || value instanceof List) {
      throw new InvalidJobException("%s holds '%s', which is no key.".formatted(KEY, value));
    }
    return value.toString();
  }

  /** The same names as these columns spell them; refuses one with a wrong number of values. */
  Named spelledAs(Keys keys) {
    List<List<String>> spelled = new ArrayList<>();
    for (List<String> name : names) {
      if (name.size() != keys.contract().size() && name.size() != keys.count()) {
        throw new InvalidJobException(
            "%s has %s, but a contract is identified by %s. Give a key of several columns as a list within the list: [[a, b]]."
                .formatted(KEY, name, KeyColumn.names(keys.contract())));
      }
      List<KeyColumn> columns = name.size() == keys.count() ? keys.shown() : keys.contract();
      spelled.add(
          IntStream.range(0, name.size())
              .mapToObj(k -> KeySpelling.as(columns.get(k).type(), name.get(k)))
              .toList());
    }
    return new Named(spelled);
  }

  /** A test, for one task, of whether a contract is named. Most keys are not even decoded. */
  Predicate<PackedKey> matcher() {
    Set<List<String>> all = Set.copyOf(names);
    IdentityHashMap<Keys, ByteTable> packed = new IdentityHashMap<>();
    Function<Keys, ByteTable> pack = keys -> PackedKey.contracts(keys, names);
    return key ->
        key.isAmong(packed.computeIfAbsent(key.columns(), pack))
            && (all.contains(key.contractTexts()) || all.contains(key.texts()));
  }

  /** The place of the first name that finds a contract with these keys; -1 if none does. */
  int placeOf(List<String> keys) {
    return IntStream.range(0, names.size())
        .filter(i -> finds(names.get(i), keys))
        .findFirst()
        .orElse(-1);
  }

  static boolean finds(List<String> name, List<String> keys) {
    return keys.subList(keys.size() - name.size(), keys.size()).equals(name);
  }
}
