package org.sparkcredibility.portfolio.validation;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;
import org.sparkcredibility.portfolio.bytes.ByteSink;
import org.sparkcredibility.portfolio.bytes.ByteSource;
import org.sparkcredibility.portfolio.bytes.PeriodCode;
import org.sparkcredibility.portfolio.layout.TableLayout;
import org.sparkcredibility.portfolio.scan.Cell;
import org.sparkcredibility.text.CellText;

/**
 * Validates a row's rating factors, and writes them as bytes that are equal when the factors are.
 *
 * <p>A category is a whole number: twice its value if the cell holds one, and otherwise one more
 * than twice the length of the trimmed UTF-8 text that follows. Then come the numeric factors and
 * the manual rate, as doubles.
 */
public final class FactorReader {
  private final TableLayout.Source[] categories;
  private final Cell[] cells;
  private final NumberReader[] numbers;
  private final @Nullable NumberReader manualRate;
  private final ByteSink packed = new ByteSink();

  public FactorReader(String table, TableLayout.Factors factors, Cell[] cells) {
    this.cells = cells;
    this.categories = factors.categories().toArray(TableLayout.Source[]::new);
    this.numbers =
        factors.numbers().stream()
            .map(column -> new NumberReader(table, column, cells))
            .toArray(NumberReader[]::new);
    this.manualRate =
        factors.manualRate() == null ? null : new NumberReader(table, factors.manualRate(), cells);
  }

  /** Reads the current row into {@link #packed()}. */
  public void read() throws InvalidRow {
    packed.clear();
    for (TableLayout.Source column : categories) {
      Cell cell = cells[column.index()];
      if (cell.isWhole() && PeriodCode.fits(cell.whole())) {
        packed.putWhole(2 * cell.whole());
      } else if (cell.isText() && CellText.isPlain(cell.bytes(), cell.from(), cell.to())) {
        putLevel(cell.bytes(), cell.from(), cell.to());
      } else {
        String text =
            cell.isNumber() && Double.isNaN(cell.number()) ? "" : CellText.trim(cell.text());
        CheckedRow.requireNoSpreadsheetError(column, text);
        byte[] level = text.getBytes(UTF_8);
        putLevel(level, 0, level.length);
      }
    }
    for (NumberReader column : numbers) {
      packed.putDouble(filled(column));
    }
    if (manualRate != null) {
      double rate = filled(manualRate);
      if (rate <= 0) {
        throw new InvalidRow(manualRate.name() + " is not positive, as a manual rate must be");
      }
      packed.putDouble(rate);
    }
  }

  private void putLevel(byte[] text, int from, int to) {
    packed.putWhole(2L * (to - from) + 1);
    packed.putRaw(text, from, to - from);
  }

  private static double filled(NumberReader column) throws InvalidRow {
    double value = column.read();
    if (Double.isNaN(value)) {
      throw new InvalidRow(column.name() + " is blank");
    }
    return value;
  }

  public ByteSink packed() {
    return packed;
  }

  /** Passes one packed category. */
  public static void skipLevel(ByteSource in) {
    long head = in.nextWhole();
    in.skip((head & 1) == 0 ? 0 : (int) (head >> 1));
  }

  /** Reads one packed category as text. */
  public static String nextLevel(ByteSource in) {
    long head = in.nextWhole();
    return (head & 1) == 0 ? Long.toString(head >> 1) : in.nextText((int) (head >> 1));
  }
}
