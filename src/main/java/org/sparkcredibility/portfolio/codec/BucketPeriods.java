package org.sparkcredibility.portfolio.codec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.PeriodOrder;
import org.sparkcredibility.portfolio.validation.InputAudit;

/**
 * Numbers the periods of one bucket 0, 1, 2 ... as they come. In a triangle each age of a period
 * has a number too.
 */
public final class BucketPeriods {
  private static final int RECENT = 64;
  private static final int CELL_BITS = 10;

  private final PairTable coded = new PairTable();
  private final ByteTable spellings = new ByteTable();
  private final List<Period> periods = new ArrayList<>();

  // Making a label is slow, and every bucket has the same few periods.
  private final Map<Long, Period> labelled = new HashMap<>();

  private final PairTable aged = new PairTable();
  private final PairTable ageNumbers = new PairTable();
  private final List<Double> ages = new ArrayList<>();
  private int distinctAges;
  // The codes last seen, by the lowest bits of their positions, with their numbers. Neighbouring
  // periods never share a place.
  private final long[] recentCodes = new long[RECENT];
  private final int[] recentNumbers = new int[RECENT];

  // The triangle's cells last seen, by a hash of their period and age, with their numbers.
  private final int[] cellPeriods = new int[1 << CELL_BITS];
  private final double[] cellAges = new double[1 << CELL_BITS];
  private final int[] cellNumbers = new int[1 << CELL_BITS];

  public BucketPeriods() {
    clear();
  }

  /** The number of a record's period. If that is spelled out, it is taken from the record. */
  int number(long code, byte[] record, ByteSource in) {
    int place = (int) (code >> PeriodCode.KIND_BITS) & (RECENT - 1);
    if (recentCodes[place] != code) {
      if (code == PeriodCode.SPELLED) {
        return numberOfSpelled(record, in);
      }
      int number = coded.get(code);
      recentNumbers[place] =
          number != PairTable.ABSENT
              ? number
              : add(code, labelled.computeIfAbsent(code, PeriodCode::period));
      recentCodes[place] = code;
    }
    return recentNumbers[place];
  }

  private int numberOfSpelled(byte[] record, ByteSource in) {
    int start = in.skipRun();
    int spelling = spellings.intern(record, start, in.position());
    long own = PeriodCode.ofNumber(spelling) | PeriodCode.SPELLED;
    int number = coded.get(own);
    return number != PairTable.ABSENT
        ? number
        : add(own, PeriodCode.readSpelled(new ByteSource(record, start)));
  }

  private int add(long code, Period period) {
    coded.put(code, periods.size());
    periods.add(period);
    ages.add(0.0);
    return periods.size() - 1;
  }

  int atAge(int period, double age) {
    int place = (period * 0x9E3779B9 + ((int) age) * 0x85EBCA6B) >>> (Integer.SIZE - CELL_BITS);
    if (cellPeriods[place] != period || cellAges[place] != age) {
      cellNumbers[place] = numberAtAge(period, age);
      cellPeriods[place] = period;
      cellAges[place] = age;
    }
    return cellNumbers[place];
  }

  private int numberAtAge(int period, double age) {
    long bits = Double.doubleToLongBits(age + 0.0);
    int ageNumber = ageNumbers.get(bits);
    if (ageNumber == PairTable.ABSENT) {
      ageNumber = distinctAges++;
      ageNumbers.put(bits, ageNumber);
    }
    int number = aged.get(period, ageNumber);
    if (number == PairTable.ABSENT) {
      number = periods.size();
      aged.put(period, ageNumber, number);
      periods.add(periods.get(period));
      ages.add(age);
    }
    return number;
  }

  /** Orders numbers by their periods, and then by their ages. */
  public Comparator<Integer> order() {
    return Comparator.<Integer, Period>comparing(periods::get, PeriodOrder.PROVISIONAL)
        .thenComparing(ages::get);
  }

  /** The bucket's periods, by their numbers. */
  public List<Period> all() {
    return periods;
  }

  public void clear() {
    coded.clear();
    spellings.clear();
    periods.clear();
    aged.clear();
    ageNumbers.clear();
    ages.clear();
    distinctAges = 0;
    Arrays.fill(recentCodes, Long.MIN_VALUE);
    Arrays.fill(cellPeriods, -1);
    if (labelled.size() > InputAudit.PERIOD_LIMIT) {
      labelled.clear();
    }
  }
}
