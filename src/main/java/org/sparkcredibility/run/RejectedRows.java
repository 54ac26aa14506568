package org.sparkcredibility.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.PricedBook;
import org.sparkcredibility.portfolio.validation.Rejection;
import org.sparkcredibility.portfolio.validation.TableLayout;

/** The invalid rows that were skipped in some tables. */
public record RejectedRows(List<TableLayout> tables, JavaRDD<Rejection> rejections, long count) {
  public static RejectedRows of(Portfolio portfolio) {
    return new RejectedRows(
        portfolio.layout().tables(),
        portfolio.rejections(),
        portfolio.audit().input().rejected() + portfolio.audit().claims().rejected());
  }

  public static RejectedRows of(PricedBook<?> book) {
    return new RejectedRows(
        List.of(book.layout()), book.rejections(), book.audit().input().rejected());
  }

  public RejectedRows and(RejectedRows other) {
    return new RejectedRows(
        ListUtils.union(tables, other.tables),
        rejections.union(other.rejections),
        count + other.count);
  }

  /** {@code rejected/}: each row's table, its cells as text, and the reason. */
  public ResultTable table() {
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    List<String> columns =
        tables.stream()
            .flatMap(table -> table.columns().stream())
            .filter(column -> column.role() != Role.KEPT)
            .map(ScanColumn::name)
            .filter(seen::add)
            .toList();
    List<Field> fields = new ArrayList<>(List.of(Field.text("source")));
    for (String column : columns) {
      boolean taken = column.equalsIgnoreCase("source") || column.equalsIgnoreCase("reason");
      fields.add(Field.text(taken ? "input_" + column : column));
    }
    fields.add(Field.text("reason"));
    return new ResultTable(
        List.of(),
        fields,
        new ResultTable.Distributed(rejections.map(rejection -> row(rejection, columns)), count));
  }

  private static @Nullable Object[] row(Rejection rejection, List<String> columns) {
    Map<String, String> cells = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    cells.putAll(rejection.cells());
    @Nullable Object[] values = new Object[columns.size() + 2];
    values[0] = rejection.table();
    for (int i = 0; i < columns.size(); i++) {
      String cell = cells.getOrDefault(columns.get(i), "");
      values[i + 1] = cell.isEmpty() ? null : cell;
    }
    values[values.length - 1] = rejection.reason();
    return values;
  }
}
