package org.sparkcredibility.portfolio.validation;

import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.text.NumberParser;

/** Reads the numbers of one column. */
public final class NumberReader {

  private final ScanColumn column;
  private final Cell cell;
  private final byte mark;
  private final boolean pointInDoubt;
  private final @Nullable DayReader days;
  private String currency = "";
  private boolean formatted;

  public NumberReader(ScanColumn column, Cell[] cells) {
    this(column, cells, false);
  }

  /** Reads days in place of numbers if {@code dated}, as it does for any role that holds dates. */
  NumberReader(ScanColumn column, Cell[] cells, boolean dated) {
    this.column = column;
    this.days =
        dated || column.role().holds == Role.Holds.PERIOD ? new DayReader(column, cells) : null;
    this.cell = cells[column.index()];
    this.mark = column.notation().mark();
    this.pointInDoubt = column.notation().pointInDoubt();
  }

  Role role() {
    return column.role();
  }

  public String name() {
    return column.name();
  }

  /** The current row's number, which is finite, or NaN for a blank. */
  public double read() throws InvalidRow {
    formatted = false;
    if (days != null) {
      return days.read();
    }
    if (cell.isNumber() || cell.isAmount()) {
      formatted = cell.isAmount();
      currency = formatted ? cell.currency() : currency;
      if (!Double.isFinite(cell.number())) {
        throw new InvalidRow(name() + " is not a finite number");
      }
      return cell.number();
    }
    if (cell.isNull()) {
      return Double.NaN;
    }
    double plain =
        cell.isText()
            ? NumberParser.plain(cell.bytes(), cell.from(), cell.to(), mark, pointInDoubt)
            : (double) cell.whole();
    return Double.isNaN(plain) ? readFormatted() : plain;
  }

  /** The current row's number, but 0 for a blank and NaN for a cell that holds none. */
  double readIfSound() {
    try {
      double value = read();
      return Double.isNaN(value) ? 0 : value;
    } catch (InvalidRow | InvalidJobException unreadable) {
      return Double.NaN;
    }
  }

  /** Reads a number that may be blank. A stored NaN is a blank too, as pandas writes one. */
  double readOrNaN() throws InvalidRow {
    return cell.isNumber() && Double.isNaN(cell.number()) ? Double.NaN : read();
  }

  private double readFormatted() throws InvalidRow {
    try {
      NumberParser.Amount amount = NumberParser.formatted(cell.text(), column.notation());
      formatted = true;
      currency = amount.currency();
      return amount.value();
    } catch (IllegalArgumentException e) {
      throw new InvalidRow(name() + " " + e.getMessage());
    } catch (InvalidJobException e) {
      throw new InvalidJobException(
          "In column '%s' of the %s: %s"
              .formatted(name(), column.column().table().block(), e.getMessage()));
    }
  }

  /** Whether the latest number was written with a currency. */
  public boolean hasCurrency() {
    return formatted && !currency.isEmpty();
  }

  public String currency() {
    return currency;
  }
}
