package org.sparkcredibility.numerics;

import java.io.Serializable;
import java.util.Arrays;

/** How many figures changed by each whole percentage. */
public final class PercentChanges implements Serializable {

  /** Larger rises are counted with this one, in percent. */
  public static final int LARGEST = 200;

  private final long[] counts = new long[100 + LARGEST + 1];

  /** Takes a figure that was above 0. One that turned negative counts as having fallen to 0. */
  public void add(double before, double after) {
    counts[(int) Math.max(0, Math.min(Math.round(100 * after / before), counts.length - 1))]++;
  }

  public void merge(PercentChanges other) {
    Arrays.setAll(counts, i -> counts[i] + other.counts[i]);
  }

  /** How many figures' change rounds to so many percent, from -100 to {@link #LARGEST}. */
  public long count(int percent) {
    return counts[100 + percent];
  }
}
