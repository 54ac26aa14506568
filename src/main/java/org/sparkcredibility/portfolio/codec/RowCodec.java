package org.sparkcredibility.portfolio.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.stream.Stream;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.validation.FactorReader;
import org.sparkcredibility.portfolio.validation.InputAudit;
import org.sparkcredibility.portfolio.validation.RowReader;
import org.sparkcredibility.portfolio.validation.TableLayout;

/**
 * A valid row of any table as it travels through the shuffle. In the notation of {@link ByteSink}:
 *
 * <ol>
 *   <li>a run with the {@link PackedKey} of its contract;
 *   <li>a whole number: twice its {@link PeriodCode}, plus 1 if a number has a currency;
 *   <li>a run with the spelled period, if the code says so;
 *   <li>if there is a currency, a run with that of the volume and of each measure;
 *   <li>the volume, if the table has that column, and each measure, as amounts;
 *   <li>if the table has rating factors, a run with them as {@link FactorReader} packs them;
 *   <li>in a renewal book, a run with the cells that {@link BookRow} describes.
 * </ol>
 *
 * <p>An instance reads the records of one table, and holds the latest.
 */
public final class RowCodec {
  public int keyFrom;
  public int keyTo;

  /** The period's number in the bucket; -1 for a row that lacks one in a table with periods. */
  public int period;

  public double volume;

  /** The record's measures. Those that merge per unit of volume are divided by it. */
  public final double[] measures;

  public int factorsFrom;
  public int factorsTo;

  private final TableLayout table;
  private final BucketPeriods periods;
  private final boolean hasPeriods;
  private final boolean hasVolume;
  private final boolean hasFactors;
  private final boolean[] perVolume;
  private final Role[] roles;
  private final boolean scales;
  private final int age;
  private final String[] currencies;
  private boolean hasCurrency;

  public RowCodec(TableLayout table, BucketPeriods periods) {
    this.table = table;
    this.periods = periods;
    this.hasPeriods = table.has(Role.PERIOD);
    this.hasVolume = table.has(Role.VOLUME);
    this.hasFactors = table.hasFactors();
    this.measures = new double[table.measures().size()];
    this.currencies = new String[1 + measures.length];
    this.roles = table.measures().stream().map(ScanColumn::role).toArray(Role[]::new);
    this.scales =
        Stream.of(roles)
            .anyMatch(
                role ->
                    role.merge == Role.Merge.MULTIPLIES_VOLUME
                        || role.merge == Role.Merge.DIVIDES_VOLUME);
    this.age = table.measure(Role.AGE);
    this.perVolume = new boolean[measures.length];
    for (int m = 0; m < measures.length; m++) {
      perVolume[m] = roles[m].merge == Role.Merge.PER_VOLUME;
    }
  }

  /** Writes what follows the key. */
  public static void write(RowReader row, boolean hasVolume, ByteSink record) {
    boolean currency = row.hasCurrency();
    record.putWhole(2 * row.period() + (currency ? 1 : 0));
    if (row.period() == PeriodCode.SPELLED) {
      record.putRun(row.spelledPeriod());
    }
    if (currency) {
      row.currencies().forEach(sign -> record.putRun(sign.getBytes(UTF_8)));
    }
    if (hasVolume) {
      record.putAmount(row.volume());
    }
    for (double measure : row.measures()) {
      record.putAmount(measure);
    }
    ByteSink factors = row.factors();
    if (factors != null) {
      record.putRun(factors.array(), 0, factors.size());
    }
  }

  /** Reads the next record of a chunk, up to a book's cells. */
  public void read(byte[] chunk, ByteSource in) {
    keyFrom = in.skipRun();
    keyTo = in.position();
    long head = in.nextWhole();
    period = hasPeriods && head >> 1 == PeriodCode.NONE ? -1 : periods.number(head >> 1, chunk, in);
    hasCurrency = (head & 1) != 0;
    if (hasCurrency) {
      Arrays.setAll(currencies, unused -> in.nextText());
    }
    volume = hasVolume ? in.nextAmount() : 1;
    for (int m = 0; m < measures.length; m++) {
      double value = in.nextAmount();
      measures[m] = perVolume[m] && volume != 0 ? value / volume : value;
    }
    if (scales && volume > 0) {
      scale();
    }
    if (age >= 0 && period >= 0) {
      period = periods.atAge(period, measures[age]);
    }
    if (hasFactors) {
      factorsFrom = in.skipRun();
      factorsTo = in.position();
    }
  }

  /**
   * Applies the row's factors to its volume. The losses stay, so their ratios move the other way.
   */
  private void scale() {
    double undo = 1;
    for (int m = 0; m < measures.length; m++) {
      if (roles[m].merge == Role.Merge.MULTIPLIES_VOLUME
          || roles[m].merge == Role.Merge.DIVIDES_VOLUME) {
        undo =
            roles[m].merge == Role.Merge.DIVIDES_VOLUME ? undo * measures[m] : undo / measures[m];
        measures[m] = undo;
      }
    }
    volume /= undo;
    for (int m = 0; m < measures.length; m++) {
      measures[m] *= roles[m].isLossRatio() ? undo : 1;
    }
  }

  public boolean hasCurrency() {
    return hasCurrency;
  }

  /** Notes the record's currencies under its segment, within which they must not mix. */
  public void noteCurrencies(Segment segment, InputAudit audit) {
    audit.add(segment);
    for (int c = 0; c < currencies.length; c++) {
      if (!currencies[c].isEmpty()) {
        ScanColumn column =
            (c == 0 ? table.all(Role.VOLUME) : table.measures()).get(Math.max(c - 1, 0));
        audit
            .currencies()
            .add(segment, "'" + column.name() + "' of the " + table.name(), currencies[c]);
      }
    }
  }
}
