package org.sparkcredibility.model.wrapper.tariff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.wrapper.tariff.term.Groups;
import org.sparkcredibility.model.wrapper.tariff.term.LevelSpellings;
import org.sparkcredibility.model.wrapper.tariff.term.ListedColumn;
import org.sparkcredibility.model.wrapper.tariff.term.TermKind;
import org.sparkcredibility.text.ColumnNames;
import org.sparkcredibility.text.Spelling;

/** Reads and checks the keys that say which terms a tariff has. */
final class TermSettings {
  private static final int MOST_KNOTS = 200;

  private static final Setting<Map<String, Object>> KNOTS = byName("tariff.knots");
  private static final Setting<Map<String, Object>> ORDER = byName("tariff.order");
  private static final Setting<Map<String, Object>> APART = byName("tariff.apart");
  private static final Setting<Map<String, Object>> GROUPS = byName("tariff.groups");
  private static final Setting<List<String>> INCREASING = Setting.names("tariff.increasing");
  private static final Setting<List<String>> DECREASING = Setting.names("tariff.decreasing");
  private static final Setting<List<List<String>>> INTERACTIONS =
      new Setting<>("tariff.interactions", TermSettings::pairs);

  static final List<Setting<?>> ALL =
      Stream.<Setting<?>>concat(
              Stream.of(TermKind.values()).map(TermKind::setting),
              Stream.of(KNOTS, ORDER, APART, GROUPS, INCREASING, DECREASING, INTERACTIONS))
          .toList();

  private static final TermKind[] IN_STEPS = {TermKind.CURVE, TermKind.BANDS, TermKind.ORDERED};
  private static final TermKind[] CATEGORIES = {
    TermKind.ORDINARY, TermKind.CREDIBLE, TermKind.ORDERED
  };

  private final Settings settings;

  /** The tariff's columns by their folded names, in the order of the job. */
  private final Map<String, Map.Entry<String, TermKind>> listed = new LinkedHashMap<>();

  final List<List<String>> interactions = new ArrayList<>();
  final List<ListedColumn> columns = new ArrayList<>();

  TermSettings(Settings settings) {
    this.settings = settings;
    list();
    settings.get(INTERACTIONS).forEach(this::addInteraction);
    Map<String, List<Double>> knots =
        read(KNOTS, TermSettings::knots, TermKind.CURVE, TermKind.BANDS);
    Map<String, List<String>> orders = read(ORDER, TermSettings::levels, CATEGORIES);
    Map<String, List<String>> apart = read(APART, TermSettings::levels, IN_STEPS);
    Map<String, Groups> groups = read(GROUPS, TermSettings::groups, CATEGORIES);
    Map<String, Integer> directions = directions();
    for (Map.Entry<String, TermKind> entry : listed.values()) {
      String name = entry.getKey();
      boolean text = entry.getValue().reading() == TermKind.Reading.TEXT;
      ListedColumn column =
          new ListedColumn(
              entry.getValue(),
              name,
              (int)
                  columns.stream()
                      .filter(other -> (other.kind().reading() == TermKind.Reading.TEXT) == text)
                      .count(),
              knots.getOrDefault(name, List.of()),
              List.of(),
              directions.getOrDefault(name, 0),
              orders.getOrDefault(name, List.of()),
              apart.getOrDefault(name, List.of()).stream().filter(code -> !code.isEmpty()).toList(),
              groups.getOrDefault(name, Groups.NONE),
              interactions.stream().anyMatch(pair -> pair.contains(name)));
      requireSteps(column);
      columns.add(column);
    }
  }

  private void list() {
    List<String> ordered = settings.get(ORDER).keySet().stream().map(ColumnNames::fold).toList();
    for (TermKind kind : TermKind.values()) {
      for (String name : settings.get(kind.setting())) {
        // Both kinds of bands stand under one key.
        TermKind other =
            ordered.contains(ColumnNames.fold(name)) ? TermKind.BANDS : TermKind.ORDERED;
        if (kind != other && listed.put(ColumnNames.fold(name), Map.entry(name, kind)) != null) {
          throw new InvalidJobException("Column '" + name + "' is named twice in model.tariff.");
        }
      }
    }
  }

  private Map<String, Integer> directions() {
    Map<String, Integer> directions = new HashMap<>();
    settings.get(INCREASING).forEach(name -> directions.put(column(INCREASING, name, IN_STEPS), 1));
    for (String name : settings.get(DECREASING)) {
      if (Objects.equals(directions.put(column(DECREASING, name, IN_STEPS), -1), 1)) {
        throw new InvalidJobException(
            "Column '"
                + name
                + "' is in both model.tariff.increasing and model.tariff.decreasing.");
      }
    }
    return directions;
  }

  /**
   * Refuses an order of bands that is too short or long, and a value that is both apart and a knot.
   */
  private static void requireSteps(ListedColumn column) {
    boolean clash;
    if (column.kind() == TermKind.ORDERED) {
      List<String> keys = column.order().stream().map(LevelSpellings::key).toList();
      if (keys.size() < 2 || keys.size() > MOST_KNOTS || Set.copyOf(keys).size() < keys.size()) {
        throw new InvalidJobException(
            "model.tariff.order.%s must have 2 to %d different levels, since the column is in model.tariff.bands."
                .formatted(column.name(), MOST_KNOTS));
      }
      clash = column.apart().stream().map(LevelSpellings::key).anyMatch(keys::contains);
    } else {
      clash =
          Setting.numbers(APART.key() + "." + column.name()).read(column.apart()).stream()
              .anyMatch(column.knots()::contains);
    }
    if (clash) {
      throw new InvalidJobException(
          "model.tariff.apart.%s names a value that is also among the column's knots or in its order."
              .formatted(column.name()));
    }
  }

  private void addInteraction(List<String> given) {
    List<String> pair =
        given.stream().map(name -> column(INTERACTIONS, name, TermKind.values())).toList();
    if (pair.get(0).equals(pair.get(1)) || interactions.stream().anyMatch(pair::containsAll)) {
      throw new InvalidJobException(
          "model.tariff.interactions has "
              + given
              + ", which repeats a column or an earlier pair.");
    }
    interactions.add(pair);
  }

  /** Reads a key that has a value for each of some columns, which must be of these kinds. */
  <T> Map<String, T> read(
      Setting<Map<String, Object>> key, Function<Object, T> reader, TermKind... kinds) {
    Map<String, T> values = new HashMap<>();
    settings
        .get(key)
        .forEach(
            (name, given) ->
                values.put(
                    column(key, name, kinds),
                    new Setting<>(key.key() + "." + name, reader).read(given)));
    return values;
  }

  /**
   * The columns of the term that a job names: one of these kinds, or the two of a stated
   * interaction, as in {@code age:use}.
   */
  List<String> term(Setting<?> key, String name, TermKind... kinds) {
    if (!name.contains(":") || listed.containsKey(ColumnNames.fold(name))) {
      return List.of(column(key, name, kinds));
    }
    return interactions.stream()
        .flatMap(pair -> Stream.of(pair, List.of(pair.get(1), pair.get(0))))
        .filter(pair -> ColumnNames.fold(String.join(":", pair)).equals(ColumnNames.fold(name)))
        .findFirst()
        .orElseThrow(
            () ->
                new InvalidJobException(
                    "model.%s names '%s', which is not in model.tariff.interactions.%s"
                        .formatted(
                            key.key(),
                            name,
                            Spelling.suggestion(
                                name,
                                interactions.stream()
                                    .map(pair -> String.join(":", pair))
                                    .toList()))));
  }

  TermKind kind(String column) {
    return Objects.requireNonNull(listed.get(ColumnNames.fold(column))).getValue();
  }

  /** A column as the tariff spells it. It must be listed for one of these kinds. */
  private String column(Setting<?> key, String name, TermKind... kinds) {
    Map.Entry<String, TermKind> entry = listed.get(ColumnNames.fold(name));
    if (entry != null && List.of(kinds).contains(entry.getValue())) {
      return entry.getKey();
    }
    List<String> keys =
        Stream.of(kinds).map(kind -> "model." + kind.setting().key()).distinct().toList();
    if (entry != null && keys.contains("model." + entry.getValue().setting().key())) {
      throw new InvalidJobException(
          "model.%s names '%s', whose bands are %s."
              .formatted(
                  key.key(),
                  name,
                  entry.getValue() == TermKind.BANDS
                      ? "numbers, since it has no model.tariff.order"
                      : "the levels of its model.tariff.order"));
    }
    throw new InvalidJobException(
        "model.%s names '%s', which is not in %s.%s"
            .formatted(
                key.key(),
                name,
                String.join(" or ", keys),
                entry != null
                    ? ""
                    : Spelling.suggestion(
                        name, listed.values().stream().map(Map.Entry::getKey).toList())));
  }

  /** A key that takes a block with names of the user's choice. An entry that is null is not set. */
  static Setting<Map<String, Object>> byName(String key) {
    return new Setting<>(key, TermSettings::entries);
  }

  private static Map<String, Object> entries(Object given) {
    if (!(given instanceof Map<?, ?> map)) {
      throw new IllegalArgumentException(
          "a block with a value for each name, as in { name = ... }");
    }
    Map<String, Object> entries = new TreeMap<>();
    map.entrySet().stream()
        .filter(entry -> entry.getValue() != null)
        .forEach(entry -> entries.put(entry.getKey().toString(), entry.getValue()));
    return entries;
  }

  private static List<Double> knots(Object given) {
    List<Double> knots = Setting.toNumbers(given);
    if (knots.size() < 2
        || knots.size() > MOST_KNOTS
        || IntStream.range(1, knots.size()).anyMatch(i -> knots.get(i) <= knots.get(i - 1))) {
      throw new IllegalArgumentException("2 to " + MOST_KNOTS + " knots that rise");
    }
    return knots;
  }

  static String level(@Nullable Object given) {
    if (given == null || given instanceof Map || given instanceof List) {
      throw new IllegalArgumentException("one level or number; a blank is \"\"");
    }
    return given.toString();
  }

  private static List<String> levels(Object given) {
    if (!(given instanceof List<?> list)) {
      throw new IllegalArgumentException("a list, as in [a, b]");
    }
    return list.stream().map(TermSettings::level).toList();
  }

  private static Groups groups(Object given) {
    Map<String, List<String>> groups = new TreeMap<>();
    Set<String> taken = new HashSet<>();
    entries(given)
        .forEach(
            (name, members) -> {
              groups.put(name, levels(members));
              for (String member : levels(members)) {
                if (!taken.add(LevelSpellings.key(member))) {
                  throw new IllegalArgumentException(
                      "groups without a level in common; '" + member + "' is named twice");
                }
              }
            });
    if (groups.keySet().stream().map(LevelSpellings::key).distinct().count() < groups.size()) {
      throw new IllegalArgumentException("groups whose names differ in more than their case");
    }
    return new Groups(groups);
  }

  private static List<List<String>> pairs(Object given) {
    if (!(given instanceof List<?> all)
        || !all.stream().allMatch(pair -> pair instanceof List<?> list && list.size() == 2)) {
      throw new IllegalArgumentException("a list of pairs of columns, such as [[age, sex]]");
    }
    return all.stream()
        .map(pair -> ((List<?>) pair).stream().map(String::valueOf).toList())
        .toList();
  }
}
