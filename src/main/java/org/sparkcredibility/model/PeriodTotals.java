package org.sparkcredibility.model;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.PeriodOrder;

/** The volume and the loss of each period that a segment has, or of its latest few. */
public final class PeriodTotals implements Summary<PeriodTotals> {
  /** What is summed for a period, over its observations. */
  public enum Sum {
    VOLUME,
    LOSS,
    /** The volume before any adjustment. */
    OBSERVED_VOLUME,
    /** The volume before it is divided by the development. */
    ON_LEVEL_VOLUME,
    LOSS_SQUARED,
    LOSS_TIMES_VOLUME,
    VOLUME_SQUARED,
    /** The volume as the pooled pattern develops it, where contracts have patterns of their own. */
    POOLED_VOLUME
  }

  private final int most;
  private Period[] periods = new Period[0];
  private double[][] sums = new double[0][];

  /** Keeps at most so many periods, the latest. */
  public PeriodTotals(int most) {
    this.most = most;
  }

  @Override
  public void add(History history) {
    int place = -1;
    for (int i = 0; i < history.observations(); i++) {
      place = place(history.period(i), place + 1);
      if (place >= 0) {
        double volume = history.volume(i);
        double loss = volume * history.ratio(i);
        double[] sum = sums[place];
        // In the order of Sum.
        sum[0] += volume;
        sum[1] += loss;
        sum[2] += volume * history.unscaled(i);
        sum[3] += volume * history.development(i);
        sum[4] += loss * loss;
        sum[5] += loss * volume;
        sum[6] += volume * volume;
        sum[7] += volume * (history.development(i) / history.pooledDevelopment(i));
      }
    }
  }

  @Override
  public void merge(PeriodTotals other) {
    int place = -1;
    for (int t = 0; t < other.periods.length; t++) {
      place = place(other.periods[t], place + 1);
      for (int s = 0; place >= 0 && s < sums[place].length; s++) {
        sums[place][s] += other.sums[t][s];
      }
    }
  }

  /** Makes room for a new period; -1 if it is too early to be kept. */
  @SuppressWarnings("ReferenceEquality") // The histories of a block share their periods.
  private int place(Period period, int likely) {
    if (likely < periods.length && periods[likely] == period) {
      return likely;
    }
    int place = Arrays.binarySearch(periods, period, PeriodOrder.PROVISIONAL);
    if (place >= 0) {
      periods[place] = period;
      return place;
    }
    place = -place - 1;
    if (periods.length == most) {
      if (place-- == 0) {
        return -1;
      }
      periods = ArrayUtils.remove(periods, 0);
      sums = ArrayUtils.remove(sums, 0);
    }
    periods = ArrayUtils.insert(place, periods, period);
    sums = ArrayUtils.insert(place, sums, new double[][] {new double[Sum.values().length]});
    return place;
  }

  /**
   * These totals in the order of time, for periods that were summed before they had their places.
   */
  public PeriodTotals placed(Map<Period, Period> places) {
    PeriodTotals moved = new PeriodTotals(most);
    for (int t = 0; t < periods.length; t++) {
      int place = moved.place(places.getOrDefault(periods[t], periods[t]), t);
      moved.sums[place] = sums[t];
    }
    return moved;
  }

  public int count() {
    return periods.length;
  }

  public String label(int place) {
    return periods[place].label();
  }

  public double[] positions() {
    return Stream.of(periods).mapToDouble(Period::position).toArray();
  }

  @SuppressWarnings("EnumOrdinal") // An array, because there is one for each segment and period.
  public double[] of(Sum sum) {
    return Stream.of(sums).mapToDouble(all -> all[sum.ordinal()]).toArray();
  }
}
