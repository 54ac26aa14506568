package org.sparkcredibility.model.wrapper.tariff;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.wrapper.tariff.term.ListedColumn;
import org.sparkcredibility.model.wrapper.tariff.term.TermKind;
import org.sparkcredibility.text.ColumnNames;
import org.sparkcredibility.text.Spelling;

/** Reads and checks the keys that say which terms a tariff has. */
final class TermSettings {
  private static final int MOST_KNOTS = 200;

  private static final Setting<Map<String, List<?>>> KNOTS =
      new Setting<>("tariff.knots", TermSettings::listsByColumn);
  private static final Setting<Map<String, List<?>>> ORDER =
      new Setting<>("tariff.order", TermSettings::listsByColumn);
  private static final Setting<List<String>> INCREASING = Setting.names("tariff.increasing");
  private static final Setting<List<String>> DECREASING = Setting.names("tariff.decreasing");
  private static final Setting<List<List<String>>> INTERACTIONS =
      new Setting<>("tariff.interactions", TermSettings::pairs);

  static final List<Setting<?>> ALL =
      Stream.<Setting<?>>concat(
              Stream.of(TermKind.values()).map(TermKind::setting),
              Stream.of(KNOTS, ORDER, INCREASING, DECREASING, INTERACTIONS))
          .toList();

  /** The tariff's columns by their folded names, in the order of the job. */
  private final Map<String, Map.Entry<String, TermKind>> listed = new LinkedHashMap<>();

  final List<List<String>> interactions = new ArrayList<>();
  final List<ListedColumn> columns = new ArrayList<>();

  TermSettings(Settings settings) {
    for (TermKind kind : TermKind.values()) {
      for (String name : settings.get(kind.setting())) {
        if (listed.put(ColumnNames.fold(name), Map.entry(name, kind)) != null) {
          throw new InvalidJobException("Column '" + name + "' is named twice in model.tariff.");
        }
      }
    }
    settings.get(INTERACTIONS).forEach(this::addInteraction);
    Map<String, List<Double>> knots = new HashMap<>();
    settings
        .get(KNOTS)
        .forEach(
            (name, given) ->
                knots.put(
                    column(KNOTS, name, TermKind.CURVE),
                    new Setting<>(KNOTS.key() + "." + name, TermSettings::knots).read(given)));
    Map<String, List<String>> orders = new HashMap<>();
    settings
        .get(ORDER)
        .forEach(
            (name, given) ->
                orders.put(
                    column(ORDER, name, TermKind.ORDINARY, TermKind.CREDIBLE),
                    given.stream().map(String::valueOf).toList()));
    Map<String, Integer> directions = new HashMap<>();
    settings
        .get(INCREASING)
        .forEach(name -> directions.put(column(INCREASING, name, TermKind.CURVE), 1));
    for (String name : settings.get(DECREASING)) {
      if (Objects.equals(directions.put(column(DECREASING, name, TermKind.CURVE), -1), 1)) {
        throw new InvalidJobException(
            "Column '"
                + name
                + "' is in both model.tariff.increasing and model.tariff.decreasing.");
      }
    }

    for (Map.Entry<String, TermKind> entry : listed.values()) {
      String name = entry.getKey();
      int place =
          (int)
              columns.stream()
                  .filter(other -> other.kind().reading() == entry.getValue().reading())
                  .count();
      columns.add(
          new ListedColumn(
              entry.getValue(),
              name,
              place,
              knots.getOrDefault(name, List.of()),
              directions.getOrDefault(name, 0),
              orders.getOrDefault(name, List.of()),
              interactions.stream().anyMatch(pair -> pair.contains(name))));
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

  /** A column as the tariff spells it. It must be listed for one of these kinds. */
  private String column(Setting<?> key, String name, TermKind... kinds) {
    Map.Entry<String, TermKind> entry = listed.get(ColumnNames.fold(name));
    if (entry == null || !List.of(kinds).contains(entry.getValue())) {
      throw new InvalidJobException(
          "model.%s names '%s', which is not in %s.%s"
              .formatted(
                  key.key(),
                  name,
                  Stream.of(kinds)
                      .map(kind -> "model." + kind.setting().key())
                      .collect(Collectors.joining(" or ")),
                  entry != null
                      ? ""
                      : Spelling.suggestion(
                          name, listed.values().stream().map(Map.Entry::getKey).toList())));
    }
    return entry.getKey();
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

  private static Map<String, List<?>> listsByColumn(Object given) {
    if (!(given instanceof Map<?, ?> map)
        || !map.values().stream().allMatch(List.class::isInstance)) {
      throw new IllegalArgumentException("a list for each column, as in { age = [18, 25, 40] }");
    }
    Map<String, List<?>> lists = new TreeMap<>();
    map.forEach((name, list) -> lists.put(name.toString(), (List<?>) list));
    return lists;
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
