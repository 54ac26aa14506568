package org.sparkcredibility.input;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.text.ColumnNames;

/**
 * The {@code where} and the derived columns of one source. A derived column takes the place of a
 * source's column of the same name, except within its own expression.
 */
public final class Expressions {
  private final @Nullable RowExpression where;
  private final Map<String, RowExpression> derived = new TreeMap<>();
  private final Set<String> own;

  /**
   * Parses a block's condition and derived columns.
   *
   * @param inherited derived columns of the input or of a fit; those that are not used are dropped
   * @param used the job's columns
   */
  Expressions(Settings block, Map<String, String> inherited, List<String> used) {
    boolean filtered = block.has("where") && !String.valueOf(block.value("where")).isBlank();
    where = filtered ? RowExpression.parse(block.path() + ".where", block.text("where")) : null;
    stated(block)
        .forEach(
            (name, sql) ->
                derived.put(name, RowExpression.parse(block.path() + ".derive." + name, sql)));
    own = Set.copyOf(derived.keySet());
    String origin =
        block.path().equals("renewal")
            ? "input.derive.%s, which the renewal book needs too"
            : block.path() + ".derive.%s of the stored model";
    Deque<String> open = new ArrayDeque<>(used);
    all().forEach(expression -> open.addAll(expression.names()));
    while (!open.isEmpty()) {
      String name = ColumnNames.find(open.pop(), List.copyOf(inherited.keySet()), block.path());
      if (name != null && find(name, derived) == null) {
        RowExpression expression =
            RowExpression.parse(
                origin.formatted(name), Objects.requireNonNull(inherited.get(name)));
        derived.put(name, expression);
        open.addAll(expression.names());
      }
    }
  }

  /** The SQL of a block's own derived columns, by name. */
  public static Map<String, String> stated(Settings block) {
    Map<String, String> stated = new TreeMap<>();
    block
        .entries("derive")
        .forEach(
            (name, sql) -> {
              if (sql instanceof Map || sql instanceof List) {
                throw new InvalidJobException(
                    "%s.derive.%s must be an SQL expression, in quotes."
                        .formatted(block.path(), name));
              }
              stated.put(name, sql.toString());
            });
    return stated;
  }

  @Nullable RowExpression where() {
    return where;
  }

  boolean isEmpty() {
    return where == null && derived.isEmpty();
  }

  boolean isInherited(String name) {
    return !own.contains(name);
  }

  Set<String> derivedNames() {
    return derived.keySet();
  }

  private Stream<RowExpression> all() {
    return Stream.concat(Stream.ofNullable(where), derived.values().stream());
  }

  /** Every name that the condition or a derived column mentions. */
  Stream<String> names() {
    return all().flatMap(expression -> expression.names().stream());
  }

  /** The names that a column is computed from, directly or not; none unless it is derived. */
  Set<String> inputsOf(String column) {
    Set<String> inputs = new HashSet<>();
    for (Deque<String> open = new ArrayDeque<>(List.of(column)); !open.isEmpty(); ) {
      String name = find(open.pop(), derived);
      if (name != null) {
        Objects.requireNonNull(derived.get(name)).names().stream()
            .filter(inputs::add)
            .forEach(open::add);
      }
    }
    return inputs;
  }

  /**
   * The derived columns of a source. One that is inherited gives way to the source's own column of
   * that name if the source lacks what it takes.
   */
  Map<String, RowExpression> on(List<String> source) {
    Map<String, RowExpression> applied = new TreeMap<>(derived);
    Predicate<String> present = name -> ColumnNames.find(name, source, "derive") != null;
    applied
        .entrySet()
        .removeIf(
            each ->
                isInherited(each.getKey())
                    && present.test(each.getKey())
                    && !isDerivable(each.getKey(), present, new HashSet<>()));
    return applied;
  }

  private boolean isDerivable(String column, Predicate<String> present, Set<String> seen) {
    String name = find(column, derived);
    return name != null
        && (!seen.add(name)
            || Objects.requireNonNull(derived.get(name)).names().stream()
                .allMatch(input -> present.test(input) || isDerivable(input, present, seen)));
  }

  /** The derived columns that these names need, each after those that it mentions. */
  Map<String, RowExpression> inOrder(Collection<String> wanted, List<String> source) {
    Map<String, RowExpression> ordered = new LinkedHashMap<>();
    Map<String, RowExpression> applied = on(source);
    wanted.forEach(name -> add(name, applied, List.of(), ordered));
    return ordered;
  }

  private static void add(
      String wanted,
      Map<String, RowExpression> applied,
      List<String> path,
      Map<String, RowExpression> ordered) {
    String name = find(wanted, applied);
    if (name == null
        || ordered.containsKey(name)
        || (!path.isEmpty() && path.get(path.size() - 1).equals(name))) {
      return;
    }
    RowExpression expression = Objects.requireNonNull(applied.get(name));
    List<String> longer = Stream.concat(path.stream(), Stream.of(name)).toList();
    if (path.contains(name)) {
      throw new InvalidJobException(
          "%s: the derived columns need each other in a circle: %s."
              .formatted(expression.key(), String.join(", ", longer)));
    }
    expression.names().forEach(input -> add(input, applied, longer, ordered));
    ordered.put(name, expression);
  }

  /** The source's columns that must be read for these columns and for the job's own expressions. */
  List<String> sourceColumns(Collection<String> columns, List<String> source) {
    List<String> wanted = new ArrayList<>(columns);
    wanted.addAll(own);
    wanted.addAll(where == null ? List.of() : where.names());
    Map<String, RowExpression> needed = inOrder(wanted, source);
    List<String> read =
        new ArrayList<>(wanted.stream().filter(name -> find(name, needed) == null).toList());
    needed.forEach(
        (name, expression) ->
            expression.names().stream()
                .filter(input -> find(input, needed) == null || name.equals(find(input, needed)))
                .forEach(read::add));
    return read.stream()
        .flatMap(name -> Stream.ofNullable(ColumnNames.find(name, source, "An expression")))
        .distinct()
        .toList();
  }

  static @Nullable String find(String name, Map<String, ?> columns) {
    return ColumnNames.find(name, List.copyOf(columns.keySet()), "derive");
  }
}
