package org.sparkcredibility.portfolio;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** The shape of {@code rejected/}, which holds rows of the input and of the claims. */
record RejectedTable(List<String> columns) implements Serializable {

  static RejectedTable of(Layout layout) {
    List<String> columns = new ArrayList<>();
    for (Layout.Table table : new Layout.Table[] {layout.input(), layout.claims()}) {
      if (table != null) {
        for (Layout.Cell cell : RowReader.shown(table)) {
          if (columns.stream().noneMatch(cell.name()::equalsIgnoreCase)) {
            columns.add(cell.name());
          }
        }
      }
    }
    return new RejectedTable(columns);
  }

  StructType schema() {
    StructType schema = new StructType().add("source", DataTypes.StringType);
    for (String column : columns) {
      boolean taken = column.equalsIgnoreCase("source") || column.equalsIgnoreCase("reason");
      schema = schema.add(taken ? "input_" + column : column, DataTypes.StringType);
    }
    return schema.add("reason", DataTypes.StringType);
  }

  Row row(Rejection rejection) {
    Map<String, String> cells = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    cells.putAll(rejection.cells());
    Object[] values = new Object[columns.size() + 2];
    values[0] = rejection.table();
    for (int i = 0; i < columns.size(); i++) {
      values[i + 1] = cells.get(columns.get(i));
    }
    values[values.length - 1] = rejection.reason();
    return RowFactory.create(values);
  }
}
