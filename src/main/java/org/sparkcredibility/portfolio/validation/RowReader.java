package org.sparkcredibility.portfolio.validation;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.RowCursor;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.model.time.PeriodLength;
import org.sparkcredibility.portfolio.codec.ByteSink;
import org.sparkcredibility.portfolio.codec.PeriodCode;
import org.sparkcredibility.text.CellText;

/** Validates a cursor's rows by the roles of their columns, and holds the latest valid one. */
public final class RowReader {
  private final TableLayout table;
  private final RowCursor cursor;
  private final Cell[] cells;
  private final ScanColumn[] keys;
  private final @Nullable PeriodReader periods;
  private final @Nullable NumberReader volumes;
  private final NumberReader[] readers;
  private final double[] least;
  private final @Nullable FactorReader factors;
  private final boolean hasMoney;
  private final boolean lossIsTotal;
  private final int[] partLosses;

  /** The places of a measure of losses, and of the one that counts their claims. */
  private final int[][] counted;

  private final int starts;
  private final int ends;
  private final int age;
  private final @Nullable ValuationAges valuationAges;
  private final int onLevel;
  private final @Nullable DoubleUnaryOperator levelByStart;
  private final double[] measures;
  private long period;
  private double volume;

  /** Whether the row is a triangle's with a volume, but no loss. */
  private boolean unvalued;

  /** Whether the row is a triangle's with an age and a stated volume of 0. */
  private boolean voids;

  public RowReader(TableLayout table, @Nullable PeriodLength length, RowCursor cursor) {
    this.table = table;
    this.cursor = cursor;
    this.cells = cursor.cells();
    this.keys = table.keyCells().toArray(ScanColumn[]::new);
    ScanColumn when = table.one(Role.PERIOD);
    ScanColumn weight = table.one(Role.VOLUME);
    this.periods = when == null ? null : new PeriodReader(when, length, cells);
    this.volumes = weight == null ? null : new NumberReader(weight, cells);
    this.readers =
        table.measures().stream()
            .map(
                column -> new NumberReader(column, cells, table.timing().isFromDate(column.role())))
            .toArray(NumberReader[]::new);
    this.least =
        table.measures().stream()
            .mapToDouble(
                column ->
                    (table.timing().isFromDate(column.role())
                            ? Role.Range.ANY
                            : column.role().range)
                        .least)
            .toArray();
    this.factors = table.hasFactors() ? new FactorReader(table, cells) : null;
    this.hasMoney = table.hasMoney();
    this.partLosses = table.partLosses().stream().mapToInt(table.measures()::indexOf).toArray();
    this.counted =
        table.counts().entrySet().stream()
            .map(pair -> new int[] {table.loss(pair.getKey()), table.loss(pair.getValue())})
            .filter(pair -> pair[0] >= 0 && pair[1] >= 0)
            // A payment may follow its claim by some ages, so increments are checked once they are
            // added up.
            .filter(pair -> !table.timing().triangle().incremental())
            .toArray(int[][]::new);
    this.starts = table.measure(Role.STARTS);
    this.ends = table.measure(Role.ENDS);
    this.age = table.measure(Role.AGE);
    this.valuationAges = table.timing().isFromDate(Role.AGE) ? new ValuationAges() : null;
    this.onLevel = table.measure(Role.ON_LEVEL);
    this.levelByStart =
        table.timing().isFromDate(Role.ON_LEVEL) ? table.timing().rateHistory().byStart() : null;
    this.lossIsTotal = !hasMoney || readers[0].role().merge != Role.Merge.MEAN;
    this.measures = new double[readers.length];
  }

  /** Reads the cursor's row; false if it holds neither a contract nor any experience. */
  public boolean read() throws InvalidRow {
    String fault = cursor.fault();
    if (fault != null) {
      throw new InvalidRow(fault);
    }
    ScanColumn blankKey = blankKey(0);
    if (blankKey != null && isAllBlank()) {
      return false;
    }
    if (blankKey != null && !table.hasContracts()) {
      // A blank rating factor is a level.
      blankKey = blankKey(table.keys().contract().size());
    }
    period = PeriodCode.NONE;
    unvalued = false;
    if (!readNumbers()) {
      if (voids) {
        readVoidedPeriod();
      }
      readFactorsIfSound();
      return blankKey == null;
    }
    if (blankKey != null) {
      throw new InvalidRow(blankKey.name() + " is blank");
    }
    for (int[] pair : counted) {
      if (measures[pair[1]] < 0 || (measures[pair[1]] == 0 && measures[pair[0]] != 0)) {
        throw new InvalidRow(
            measures[pair[1]] < 0
                ? readers[pair[1]].name() + " is negative"
                : "%s has a value, but %s is zero"
                    .formatted(readers[pair[0]].name(), readers[pair[1]].name()));
      }
    }
    if (starts >= 0 && measures[ends] < measures[starts]) {
      throw new InvalidRow(readers[ends].name() + " is before " + readers[starts].name());
    }
    if (periods != null) {
      period = periods.read();
    }
    if (!countAge()) {
      if (unvalued) {
        return false;
      }
      throw new InvalidRow(readers[age].name() + " is before the period begins");
    }
    if (levelByStart != null) {
      measures[onLevel] = levelByStart.applyAsDouble(measures[onLevel]);
    }
    if (factors != null) {
      factors.read();
    }
    if (unvalued) {
      measures[0] = Double.NaN;
    }
    return true;
  }

  /**
   * Turns the day of a valuation, if the row has one, into its age; false if that day is before the
   * period.
   */
  private boolean countAge() {
    if (valuationAges == null) {
      return true;
    }
    measures[age] = valuationAges.months(period, spelledPeriod(), measures[age]);
    return measures[age] > 0;
  }

  /** Reads the period that a row without volume may void. */
  private void readVoidedPeriod() {
    try {
      period = Objects.requireNonNull(periods).read();
      period = countAge() ? period : PeriodCode.NONE;
    } catch (InvalidRow unusable) {
      period = PeriodCode.NONE;
    }
  }

  /** Reads the volume and the measures; false for a row that only says that its contract exists. */
  private boolean readNumbers() throws InvalidRow {
    volume = volumes == null ? 1 : volumes.read();
    double largest = volume * Double.MAX_VALUE;
    boolean plain = volume > 0;
    for (int m = 0; m < readers.length; m++) {
      double value = readers[m].read();
      measures[m] = value;
      plain &= value >= least[m] && Math.abs(value) <= largest;
    }
    return plain || settleNumbers();
  }

  /** Judges a row that has a blank, no volume, or a number out of its range. */
  private boolean settleNumbers() throws InvalidRow {
    String weight = volumes == null ? "the volume" : volumes.name();
    boolean experience = table.table() == Table.INPUT;
    if (volume < 0 || (Double.isNaN(volume) && !experience)) {
      throw new InvalidRow(weight + (volume < 0 ? " is negative" : " is blank"));
    }
    voids = age >= 0 && volume == 0 && !Double.isNaN(measures[age]);
    volume = volume > 0 ? volume : 0;
    unvalued =
        age >= 0
            && volume > 0
            && table.hasLoss()
            && Double.isNaN(measures[0])
            && IntStream.range(0, readers.length)
                .noneMatch(m -> readers[m].role().isLossRatio() && Math.abs(measures[m]) > 0);
    if (volume == 0 && table.follows(Mapping.Rule.EXPENSE_IN_EVERY_ROW)) {
      throw new InvalidRow("renewal.expense is set, but %s is zero".formatted(weight));
    }
    for (int m = 0; m < readers.length; m++) {
      Role role = readers[m].role();
      String name = readers[m].name();
      if (measures[m] < least[m]) {
        throw new InvalidRow(name + " " + role.range.complaint);
      }
      boolean perVolume = role.merge == Role.Merge.PER_VOLUME;
      if (volume == 0
          && Math.abs(measures[m]) > 0
          && (perVolume || role.blank == Role.Blank.BY_SETTING || role.merge == Role.Merge.SUM)) {
        throw new InvalidRow("%s has a value, but %s is zero or blank".formatted(name, weight));
      }
      if (perVolume && Double.isInfinite(measures[m] / volume)) {
        throw new InvalidRow(name + " over " + weight + " is infinite");
      }
      if (Double.isNaN(measures[m])) {
        measures[m] =
            (volume == 0 && experience) || (unvalued && role.isLossRatio()) ? 0 : blank(role, name);
      }
    }
    return volume > 0 || !experience;
  }

  private double blank(Role role, String name) throws InvalidRow {
    if (role.blank == Role.Blank.ALLOWED) {
      return Double.NaN;
    }
    if (role.blank == Role.Blank.BY_SETTING
        ? table.follows(Mapping.Rule.BLANK_LOSS_IS_ZERO)
        : role.blank == Role.Blank.ZERO_WITHOUT_LOSS && measures[0] == 0) {
      return 0;
    }
    throw new InvalidRow(
        name
            + " is blank"
            + (role.blank == Role.Blank.BY_SETTING
                ? "; input.blank-loss = zero would read that as 0"
                : ""));
  }

  /** Reads the factors of a row without volume, which may be all that is known of its contract. */
  private void readFactorsIfSound() {
    if (factors != null) {
      try {
        factors.read();
      } catch (InvalidRow unusable) {
        factors.packed().clear();
      }
    }
  }

  private @Nullable ScanColumn blankKey(int first) throws InvalidRow {
    for (int k = first; k < keys.length; k++) {
      ScanColumn key = keys[k];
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
    return table.columns().stream()
        .allMatch(
            column ->
                column.role() == Role.KEPT
                    || CellText.trim(cells[column.index()].text()).isEmpty());
  }

  static void requireNoSpreadsheetError(ScanColumn column, String text) throws InvalidRow {
    if (CellText.isSpreadsheetError(text)) {
      throw new InvalidRow(column.name() + " is the spreadsheet error " + CellText.trim(text));
    }
  }

  /**
   * The cursor's row as one that is invalid, with its volume and money as far as they can be read.
   */
  public Rejection reject(InvalidRow why) {
    Map<String, String> texts = new LinkedHashMap<>();
    table.columns().stream()
        .filter(column -> column.role() != Role.KEPT)
        .forEach(column -> texts.put(column.name(), cells[column.index()].text()));
    double weight = volumes == null ? 1 : volumes.readIfSound();
    double first =
        hasMoney
            ? readers[0].readIfSound()
            : IntStream.of(partLosses).mapToDouble(m -> readers[m].readIfSound()).sum();
    return new Rejection(
        table.name(),
        why.reason(),
        texts,
        weight,
        lossIsTotal || first == 0 ? first : first * weight);
  }

  /** The {@link PeriodCode} of the row's period. */
  public long period() {
    return period;
  }

  /** The period written out, when its code says so. */
  public byte[] spelledPeriod() {
    return Objects.requireNonNull(periods).spelled();
  }

  public double volume() {
    return volume;
  }

  /** The row's {@link TableLayout#measures()}, as the cells have them; NaN for a blank. */
  public double[] measures() {
    return measures;
  }

  /** The row's loss, claim or current premium; 0 without one. */
  public double money() {
    double first = !hasMoney || Double.isNaN(measures[0]) ? 0 : measures[0];
    for (int m : partLosses) {
      first += measures[m];
    }
    return lossIsTotal ? first : first * volume;
  }

  /** The row's factors as {@link FactorReader} packs them; null for a table without any. */
  public @Nullable ByteSink factors() {
    return factors == null ? null : factors.packed();
  }

  public boolean hasCurrency() {
    boolean any = volumes != null && volumes.hasCurrency();
    for (NumberReader reader : readers) {
      any |= reader.hasCurrency();
    }
    return any;
  }

  /** The currency of the volume and of each measure; empty for none, and for a 0. */
  public List<String> currencies() {
    List<String> all = new ArrayList<>();
    all.add(volumes != null && volumes.hasCurrency() && volume != 0 ? volumes.currency() : "");
    for (int m = 0; m < readers.length; m++) {
      all.add(readers[m].hasCurrency() && measures[m] != 0 ? readers[m].currency() : "");
    }
    return all;
  }
}
