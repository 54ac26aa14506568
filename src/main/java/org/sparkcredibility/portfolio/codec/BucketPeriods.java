package org.sparkcredibility.portfolio.codec;

import java.util.ArrayList;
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
  private final PairTable coded = new PairTable();
  private final ByteTable spellings = new ByteTable();
  private final List<Period> periods = new ArrayList<>();

  // Making a label is slow, and every bucket has the same few periods.
  private final Map<Long, Period> labelled = new HashMap<>();

  private final PairTable aged = new PairTable();
  private final PairTable ageNumbers = new PairTable();
  private final List<Double> ages = new ArrayList<>();
  private int distinctAges;
  private long latestCode = PeriodCode.SPELLED;
  private int latest;

  /** The number of a record's period. If that is spelled out, it is taken from the record. */
  int number(long code, byte[] record, ByteSource in) {
    if (code == PeriodCode.SPELLED) {
      int start = in.skipRun();
      int spelling = spellings.intern(record, start, in.position());
      long own = PeriodCode.ofNumber(spelling) | PeriodCode.SPELLED;
      int number = coded.get(own);
      return number != PairTable.ABSENT
          ? number
          : add(own, PeriodCode.readSpelled(new ByteSource(record, start)));
    }
    if (code != latestCode) {
      latest = coded.get(code);
      if (latest == PairTable.ABSENT) {
        latest = add(code, labelled.computeIfAbsent(code, PeriodCode::period));
      }
      latestCode = code;
    }
    return latest;
  }

  private int add(long code, Period period) {
    coded.put(code, periods.size());
    periods.add(period);
    ages.add(0.0);
    return periods.size() - 1;
  }

  int atAge(int period, double age) {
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

  /** By number. */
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
    latestCode = PeriodCode.SPELLED;
    if (labelled.size() > InputAudit.PERIOD_LIMIT) {
      labelled.clear();
    }
  }
}
