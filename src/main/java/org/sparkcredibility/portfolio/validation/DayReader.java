package org.sparkcredibility.portfolio.validation;

import java.util.HashMap;
import java.util.Map;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.time.CalendarSpan;
import org.sparkcredibility.model.time.Period;

/** Reads the dates of one column as days since 1970, and parses each spelling only once. */
final class DayReader {
  private static final int REMEMBERED = 1 << 16;

  private final ScanColumn column;
  private final Cell cell;
  private final Map<String, Double> known = new HashMap<>();

  DayReader(ScanColumn column, Cell[] cells) {
    this.column = column;
    this.cell = cells[column.index()];
  }

  /** The current row's day; NaN for a blank. */
  double read() throws InvalidRow {
    String text = cell.text();
    Double day = known.get(text);
    if (day == null) {
      day = parse(text);
      if (known.size() < REMEMBERED) {
        known.put(text, day);
      }
    }
    return day;
  }

  private double parse(String text) throws InvalidRow {
    Period date =
        PeriodReader.parse(text.replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3"), column);
    if (date != null && date.kind() == Period.Kind.AMBIGUOUS_DATE) {
      throw new InvalidJobException(
          "The date '%s' in column '%s' may start with the day or the month. Set %s.date-order to dmy or mdy."
              .formatted(text, column.name(), column.column().table().block()));
    }
    if (date != null && date.kind() != Period.Kind.DATE) {
      // A valuation in a year, a quarter or a month is at its end.
      return (double)
          CalendarSpan.of(date)
              .filter(span -> column.role() == Role.AGE)
              .orElseThrow(() -> new InvalidRow(column.name() + " is no date"))
              .lastDay()
              .toEpochDay();
    }
    return date == null ? Double.NaN : Math.floor(date.position());
  }
}
