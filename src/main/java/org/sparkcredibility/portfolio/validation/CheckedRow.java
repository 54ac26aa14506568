package org.sparkcredibility.portfolio.validation;

import org.jspecify.annotations.Nullable;
import org.sparkcredibility.portfolio.layout.TableLayout;
import org.sparkcredibility.portfolio.scan.Cell;
import org.sparkcredibility.portfolio.scan.RowCursor;
import org.sparkcredibility.text.CellText;

/** A cursor's current row, as the rules of its table see it. Those of all tables are here. */
public abstract class CheckedRow {
  final TableLayout table;
  final Cell[] cells;
  private final RowCursor cursor;
  private final TableLayout.Source[] keys;

  CheckedRow(TableLayout table, RowCursor cursor) {
    this.table = table;
    this.cursor = cursor;
    this.cells = cursor.cells();
    this.keys = table.keys().toArray(TableLayout.Source[]::new);
  }

  /** Reads the row; false if it holds nothing to keep. */
  public final boolean read() throws InvalidRow {
    String fault = cursor.fault();
    if (fault != null) {
      throw new InvalidRow(fault);
    }
    TableLayout.Source blankKey = blankKey();
    return !(blankKey != null && isAllBlank()) && readValues(blankKey);
  }

  /** Goes on with a row that is well formed and not all blank. */
  abstract boolean readValues(TableLayout.@Nullable Source blankKey) throws InvalidRow;

  public final Rejection reject(InvalidRow why) {
    return Rejection.of(table, cells, why);
  }

  final @Nullable NumberReader reader(TableLayout.@Nullable Source column) {
    return column == null ? null : new NumberReader(table.name(), column, cells);
  }

  private TableLayout.@Nullable Source blankKey() throws InvalidRow {
    for (TableLayout.Source key : keys) {
      Cell cell = cells[key.index()];
      if (cell.isWhole()
          || (cell.isText() && CellText.isPlain(cell.bytes(), cell.from(), cell.to()))) {
        continue;
      }
      String text = CellText.trim(cell.text());
      if (text.isEmpty()) {
        return key;
      }
      requireNoSpreadsheetError(key, text);
    }
    return null;
  }

  private boolean isAllBlank() {
    return table.all().stream()
        .allMatch(column -> CellText.trim(cells[column.index()].text()).isEmpty());
  }

  static void requireNoSpreadsheetError(TableLayout.Source column, String text) throws InvalidRow {
    if (CellText.isSpreadsheetError(text)) {
      throw new InvalidRow(column.name() + " is the spreadsheet error " + CellText.trim(text));
    }
  }
}
