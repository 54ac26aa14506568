package org.sparkcredibility.portfolio.validation;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.model.time.Period;

/** Counts signs that merged rows were really the ages of a loss triangle. */
public final class RepeatedRows implements Mergeable<RepeatedRows> {
  private final Map<Period, long[]> byPeriod = new HashMap<>();
  private long all;
  private long sameVolume;
  private long higher;
  private long lower;

  /** Counts a row against the observation that it is merged into. */
  public void add(
      Period period, double volume, double ratio, double volumeSoFar, double ratioSoFar) {
    all++;
    double rows = volumeSoFar / volume;
    sameVolume += Math.abs(rows - Math.rint(rows)) < 1e-9 * rows ? 1 : 0;
    higher += ratio - ratioSoFar > 1e-9 * Math.abs(ratio) ? 1 : 0;
    lower += ratioSoFar - ratio > 1e-9 * Math.abs(ratio) ? 1 : 0;
    count(period, 1);
  }

  private void count(Period period, long rows) {
    if (byPeriod.size() < InputAudit.PERIOD_LIMIT || byPeriod.containsKey(period)) {
      byPeriod.computeIfAbsent(period, unused -> new long[1])[0] += rows;
    }
  }

  @Override
  public void merge(RepeatedRows other) {
    all += other.all;
    sameVolume += other.sameVolume;
    higher += other.higher;
    lower += other.lower;
    other.byPeriod.forEach((period, rows) -> count(period, rows[0]));
  }

  /**
   * Whether the merged rows repeat their volumes, and either grow fewer toward the latest period or
   * have losses that grow from row to row.
   *
   * @param periods all of the portfolio's, in order and as they were read
   */
  public boolean looksLikeATriangle(List<Period> periods) {
    double[] rows =
        periods.stream()
            .skip(Math.max(periods.size() - 3, 0))
            .mapToDouble(period -> byPeriod.getOrDefault(period, new long[1])[0])
            .toArray();
    boolean narrows = rows.length == 3 && rows[2] < 0.6 * rows[1] && rows[1] < 0.8 * rows[0];
    boolean grows = higher > 10 + 10 * lower;
    return sameVolume > 0.8 * all && (narrows || grows);
  }
}
