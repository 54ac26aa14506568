package org.sparkcredibility.model.adjust;

import java.util.Arrays;
import org.sparkcredibility.model.AdjustedHistories;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.time.Period;

/**
 * Walks through a contract's triangle a period at a time, with missing valuations filled in and
 * voided periods left out. For one thread.
 */
final class Valuations {
  private final KnownAges known;
  private int row;
  private boolean lossless;
  private boolean voided;
  private boolean blank;
  private double volume;
  private int count;
  private double[] ages = new double[16];
  private double[] losses = new double[16];

  Valuations(KnownAges known) {
    this.known = known;
  }

  /** Reads the period that starts with this observation, and returns where the next one starts. */
  int read(History history, int from) {
    int end = history.endOfPeriod(from);
    KnownAges.OfPeriod period = known.of(history.period(from));
    double limit = Math.min(known.oldest(), period.oldest());
    int room = end - from + period.usual().length;
    if (ages.length < room) {
      ages = new double[2 * room];
      losses = new double[2 * room];
    }
    count = 0;
    row = -1;
    voided = false;
    blank = true;
    int withVolume = -1;
    int filled = 0;
    for (int i = from; i < end; i++) {
      double age = history.age(i);
      if (history.volume(i) == 0) {
        voided |= age <= limit && age <= period.reached();
        continue;
      }
      withVolume = withVolume < 0 || age <= limit ? i : withVolume;
      blank &= !history.isValued(i);
      if (history.isValued(i) && age <= limit) {
        filled = known.unchanged() ? fill(period.usual(), filled, age) : 0;
        ages[count] = age;
        losses[count++] = history.volume(i) * history.ratio(i);
        row = i;
        voided = false;
      }
    }
    voided &= withVolume >= 0;
    blank &= withVolume >= 0 && !voided;
    lossless = row < 0;
    if (voided || withVolume < 0) {
      count = 0;
    } else if (known.unchanged() || (blank && known.blankIsZero())) {
      fill(period.usual(), filled, Math.nextUp(limit));
    }
    row = lossless ? withVolume : row;
    volume = row < 0 ? 0 : history.volume(row);
    return end;
  }

  /**
   * Gives the usual ages below {@code before} the loss so far, and returns the place of the first
   * one beyond it.
   */
  private int fill(double[] usual, int from, double before) {
    int next = from;
    for (; next < usual.length && usual[next] <= before; next++) {
      if (usual[next] < before) {
        ages[count] = usual[next];
        losses[count] = count == 0 ? 0 : losses[count - 1];
        count++;
      }
    }
    return next;
  }

  boolean isEmpty() {
    return count == 0;
  }

  boolean isVoided() {
    return voided;
  }

  /** Whether the period has volume, but a blank loss at every age. */
  boolean isBlank() {
    return blank;
  }

  double volume() {
    return volume;
  }

  double latestAge() {
    return ages[count - 1];
  }

  /**
   * Whether the period has only usual ages, but lacks its first or last by at least {@code margin}.
   */
  boolean lacksAnEnd(Period period, double margin) {
    double[] usual = known.of(period).usual();
    return usual.length > 0
        && (ages[0] - usual[0] >= margin || usual[usual.length - 1] - latestAge() >= margin)
        && Arrays.stream(ages, 0, count)
            .allMatch(age -> Arrays.binarySearch(known.usual(), age) >= 0);
  }

  /** Writes the loss at each age of a grid, or NaN where there is none. */
  void onGrid(double[] grid, boolean interpolated, double[] into) {
    int next = 0;
    for (int k = 0; k < grid.length; k++) {
      while (next < count && ages[next] < grid[k]) {
        next++;
      }
      if (next < count && ages[next] == grid[k]) {
        into[k] = losses[next];
      } else if (interpolated && next > 0 && next < count) {
        into[k] =
            losses[next - 1]
                + (losses[next] - losses[next - 1])
                    * (grid[k] - ages[next - 1])
                    / (ages[next] - ages[next - 1]);
      } else {
        into[k] = Double.NaN;
      }
    }
  }

  /** A history with one observation for each period: its latest valuation. */
  History latest(History history) {
    if (known.allValued() && !known.unchanged()) {
      return history.atLatestAges(known::oldest);
    }
    int[] places = new int[history.observations()];
    double[] latestAges = new double[places.length];
    double[] ofLoss = new double[places.length];
    Arrays.fill(places, -1);
    int kept = 0;
    for (int from = 0; from < places.length; ) {
      from = read(history, from);
      if (count > 0) {
        latestAges[kept] = latestAge();
        ofLoss[kept] = lossless ? 0 : 1;
        places[row] = kept++;
      }
    }
    return AdjustedHistories.revalued(
        history.rearranged(places, kept),
        Arrays.copyOf(latestAges, kept),
        Arrays.copyOf(ofLoss, kept));
  }
}
