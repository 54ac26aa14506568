package org.sparkcredibility.portfolio.validation;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.portfolio.bytes.ByteSink;
import org.sparkcredibility.portfolio.bytes.PeriodCode;
import org.sparkcredibility.portfolio.layout.TableLayout;
import org.sparkcredibility.portfolio.scan.RowCursor;
import org.sparkcredibility.text.PeriodLength;

/** Validates the rows of the experience or of the claims, and holds the latest. */
public final class RowValidator extends CheckedRow {
  private final boolean claims;
  private final @Nullable PeriodReader periods;
  private final @Nullable NumberReader volumes;
  private final @Nullable NumberReader values;
  private final @Nullable NumberReader squaredClaims;
  private final @Nullable FactorReader factors;
  private final boolean valueIsRatio;

  private long period;
  private double volume;
  private double value;
  private double squares;

  public RowValidator(
      TableLayout table, boolean claims, @Nullable PeriodLength length, RowCursor cursor) {
    super(table, cursor);
    this.claims = claims;
    this.periods = table.period() == null ? null : new PeriodReader(table.period(), length, cells);
    this.volumes = reader(table.volume());
    this.values = reader(table.value());
    this.squaredClaims = reader(table.squares());
    this.factors =
        table.factors().isEmpty() ? null : new FactorReader(table.name(), table.factors(), cells);
    this.valueIsRatio = table.rules().valueIsRatio();
  }

  /** False if the row holds neither a contract nor any experience. */
  @Override
  boolean readValues(TableLayout.@Nullable Source blankKey) throws InvalidRow {
    period = PeriodCode.NONE;
    value = values == null ? 0 : values.read();
    if (claims) {
      if (Double.isNaN(value)) {
        throw new InvalidRow(name(values) + " is blank");
      }
    } else if (!readExperience()) {
      readFactorsIfSound();
      return blankKey == null;
    }
    if (blankKey != null) {
      throw new InvalidRow(blankKey.name() + " is blank");
    }
    if (periods != null) {
      period = periods.read();
    }
    if (factors != null) {
      factors.read();
    }
    return true;
  }

  /** Whether the row is an observation. */
  private boolean readExperience() throws InvalidRow {
    volume = volumes == null ? 1 : volumes.read();
    squares = squaredClaims == null ? 0 : squaredClaims.read();
    if (!(volume > 0 && squares >= 0 && !Double.isNaN(value)) && !settleBlanks()) {
      return false;
    }
    if (!valueIsRatio && Math.abs(value) > volume * Double.MAX_VALUE) {
      throw new InvalidRow(name(values) + " over " + name(volumes) + " is infinite");
    }
    return true;
  }

  /** Judges a row with a blank or negative amount; true if it is an observation all the same. */
  private boolean settleBlanks() throws InvalidRow {
    if (volume < 0 || squares < 0) {
      throw new InvalidRow(name(volume < 0 ? volumes : squaredClaims) + " is negative");
    }
    if (!(volume > 0)) {
      if (Math.abs(value) > 0 || squares > 0) {
        throw new InvalidRow(
            "%s has a value, but %s is zero or blank"
                .formatted(name(squares > 0 ? squaredClaims : values), name(volumes)));
      }
      volume = 0;
      value = 0;
      squares = 0;
      return false;
    }
    if (Double.isNaN(value)) {
      if (!table.rules().blankIsZero()) {
        throw new InvalidRow(
            name(values) + " is blank; input.blank-loss = zero would read that as 0");
      }
      value = 0;
    }
    if (Double.isNaN(squares)) {
      if (value != 0) {
        throw new InvalidRow(name(squaredClaims) + " is blank");
      }
      squares = 0;
    }
    return true;
  }

  /** A row without volume is no error, but its factors may be all that is known of its contract. */
  private void readFactorsIfSound() {
    if (factors != null) {
      try {
        factors.read();
      } catch (InvalidRow unusable) {
        factors.packed().clear();
      }
    }
  }

  private static String name(@Nullable NumberReader column) {
    return column == null ? "the volume" : column.name();
  }

  /** A {@link PeriodCode}. */
  public long period() {
    return period;
  }

  /** The period written out, when its code says so. */
  public byte[] spelledPeriod() {
    return Objects.requireNonNull(periods).spelled();
  }

  /** 0 for a row that only says that its contract exists. */
  public double volume() {
    return volume;
  }

  /** The loss or the ratio, or a claim's amount. */
  public double value() {
    return value;
  }

  public double squares() {
    return squares;
  }

  /** As {@link FactorReader} packs them; null for a table without factors. */
  public @Nullable ByteSink factors() {
    return factors == null ? null : factors.packed();
  }

  public boolean hasCurrency() {
    return (values != null && values.hasCurrency()) || (volumes != null && volumes.hasCurrency());
  }

  /** The currency that the value was written with, or nothing. A 0 is the same in any currency. */
  public String valueCurrency() {
    return values != null && values.hasCurrency() && value != 0 ? values.currency() : "";
  }

  public String volumeCurrency() {
    return volumes != null && volumes.hasCurrency() && volume != 0 ? volumes.currency() : "";
  }
}
