package org.sparkcredibility.model.wrapper.parts;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Method;

/**
 * The columns of the tables of a model in parts: its own, and each part's with the part's name in
 * front.
 */
final class PartTables {
  private PartTables() {}

  static Map<String, List<Field>> of(List<Method> methods) {
    Map<String, Map<String, Field>> tables = new LinkedHashMap<>();
    BiConsumer<String, List<Field>> add =
        (table, fields) ->
            fields.forEach(
                field ->
                    tables
                        .computeIfAbsent(
                            table,
                            unused ->
                                new LinkedHashMap<>(Map.of(Parts.PART, Field.text(Parts.PART))))
                        .putIfAbsent(field.name(), field));
    add.accept(
        Parts.TABLE,
        List.of(
            Field.text("measure"),
            Field.text("method"),
            Field.number("share"),
            Field.count("contracts"),
            Field.count("observations")));
    add.accept(
        Parts.TABLE,
        Field.numbers("volume", "collective_mean", "within_variance", "between_variance"));
    methods.forEach(method -> add.accept(Parts.TABLE, method.parameterFields()));
    add.accept(Parts.TABLE, List.of(Field.text("status")));
    methods.forEach(method -> method.tables().forEach(add));
    add.accept(CombinedRelativities.TABLE, CombinedRelativities.FIELDS);
    Map<String, List<Field>> lists = new LinkedHashMap<>();
    tables.forEach((table, fields) -> lists.put(table, List.copyOf(fields.values())));
    return lists;
  }
}
