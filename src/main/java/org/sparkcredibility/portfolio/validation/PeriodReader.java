package org.sparkcredibility.portfolio.validation;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.PeriodLength;
import org.sparkcredibility.model.time.PeriodText;
import org.sparkcredibility.portfolio.codec.ByteTable;
import org.sparkcredibility.portfolio.codec.PeriodCode;
import org.sparkcredibility.text.TotalWords;

/** Reads the periods of one column, and parses each spelling only once. */
final class PeriodReader {
  private static final int REMEMBERED = 1 << 16;

  private final ScanColumn column;
  private final @Nullable PeriodLength length;
  private final Cell cell;
  private final ByteTable spellings = new ByteTable();
  private final List<PeriodCode> known = new ArrayList<>();
  private byte[] spelled = new byte[0];

  PeriodReader(ScanColumn column, @Nullable PeriodLength length, Cell[] cells) {
    this.length = length;
    this.column = column;
    this.cell = cells[column.index()];
  }

  /** The {@link PeriodCode code} of the current row's period. */
  long read() throws InvalidRow {
    if (cell.isWhole()
        && PeriodCode.fits(cell.whole())
        && (length == null || cell.whole() < 10_000)) {
      return PeriodCode.ofNumber(cell.whole());
    }
    int number = cell.isText() ? spellings.find(cell.bytes(), cell.from(), cell.to()) : -1;
    PeriodCode period = number >= 0 ? known.get(number) : parse();
    if (period.code() == PeriodCode.SPELLED) {
      spelled = period.spelling();
    }
    return period.code();
  }

  /** The latest period that had to be spelled out. */
  byte[] spelled() {
    return spelled;
  }

  private PeriodCode parse() throws InvalidRow {
    String text = cell.text();
    RowReader.requireNoSpreadsheetError(column, text);
    Period period = parse(text, column);
    if (period == null) {
      throw new InvalidRow(column.name() + " is blank");
    }
    if (TotalWords.is(period.label())) {
      throw new InvalidRow(column.name() + " reads like a total of other periods");
    }
    PeriodCode code = PeriodCode.of(length == null ? period : length.around(period));
    if (cell.isText()) {
      if (known.size() == REMEMBERED) {
        spellings.clear();
        known.clear();
      }
      spellings.intern(cell.bytes(), cell.from(), cell.to());
      known.add(code);
    }
    return code;
  }

  /** The period in a cell's text; null for a blank. */
  static @Nullable Period parse(String text, ScanColumn column) throws InvalidRow {
    try {
      return PeriodText.parse(text, column.notation());
    } catch (IllegalArgumentException e) {
      throw new InvalidRow(column.name() + " " + e.getMessage());
    }
  }
}
