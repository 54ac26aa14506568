package org.sparkcredibility.portfolio.validation;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.history.Segment;
import org.sparkcredibility.portfolio.bytes.ByteSink;
import org.sparkcredibility.portfolio.layout.TableLayout;
import org.sparkcredibility.portfolio.scan.RowCursor;

/** Validates the rows of a renewal book, and holds the latest. */
public final class BookValidator extends CheckedRow {
  private final @Nullable NumberReader volumes;
  private final @Nullable NumberReader currents;
  private final FactorReader factors;
  private double volume;
  private double current;

  public BookValidator(TableLayout table, RowCursor cursor) {
    super(table, cursor);
    this.volumes = reader(table.volume());
    this.currents = reader(table.value());
    this.factors = new FactorReader(table.name(), table.factors(), cells);
  }

  @Override
  boolean readValues(TableLayout.@Nullable Source blankKey) throws InvalidRow {
    if (blankKey != null) {
      throw new InvalidRow(blankKey.name() + " is blank");
    }
    volume = volumes == null ? 1 : volumes.read();
    if (volumes != null && !(volume >= 0)) {
      throw new InvalidRow(volumes.name() + (volume < 0 ? " is negative" : " is blank"));
    }
    current = currents == null ? Double.NaN : readCurrent(currents);
    factors.read();
    return true;
  }

  private double readCurrent(NumberReader column) throws InvalidRow {
    double value = column.read();
    if (value < 0) {
      throw new InvalidRow(column.name() + " is negative");
    }
    double rate = table.rules().valueIsRatio() || value == 0 ? value : value / volume;
    if (Double.isInfinite(rate)) {
      throw new InvalidRow(column.name() + " has a value, but the volume is zero");
    }
    return rate;
  }

  public double volume() {
    return volume;
  }

  /** The current rate; NaN if it is blank. */
  public double current() {
    return current;
  }

  /** As {@link FactorReader} packs them. */
  public ByteSink factors() {
    return factors.packed();
  }

  /** Notes the currencies that this row's amounts were written with, if any. */
  public void noteCurrencies(InputAudit audit, Supplier<Segment> segment) {
    note(volumes, volume, audit, segment);
    note(currents, current, audit, segment);
  }

  private static void note(
      @Nullable NumberReader column, double value, InputAudit audit, Supplier<Segment> segment) {
    if (column != null && column.hasCurrency() && value != 0) {
      audit.add(segment.get());
      audit
          .currencies()
          .add(segment.get(), "'" + column.name() + "' of the renewal", column.currency());
    }
  }
}
