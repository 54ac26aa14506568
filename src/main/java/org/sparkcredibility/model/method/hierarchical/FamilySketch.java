package org.sparkcredibility.model.method.hierarchical;

import java.io.Serializable;
import java.util.Arrays;

/**
 * One parent's contracts in at most 48 numbers, which give their credibility-weighted moments at
 * any variance near a {@link FirstEstimate}'s.
 */
final class FamilySketch implements Serializable {
  private static final int TERMS = FirstEstimate.TERMS;
  private static final int SIZE = 3 * TERMS;

  /** Pairs of z and X while they fit; then the sums of each polynomial times z, z x and z x². */
  private double[] cells = new double[4];

  /** The cells in use while contracts are listed, and -1 afterwards. */
  private int used;

  private double centre;

  public void add(FirstEstimate pilot, double volume, double mean) {
    take(pilot, pilot.structure().credibility(volume), mean);
  }

  public void merge(FirstEstimate pilot, FamilySketch other) {
    for (int at = 0; at < other.used; at += 2) {
      take(pilot, other.cells[at], other.cells[at + 1]);
    }
    if (other.isExact()) {
      return;
    }
    if (isExact()) {
      stopListing(pilot, other.centre);
    }
    double gap = other.centre - centre;
    for (int at = 0; at < SIZE; at += 3) {
      double weight = other.cells[at];
      double first = other.cells[at + 1];
      cells[at] += weight;
      cells[at + 1] += first + gap * weight;
      cells[at + 2] += other.cells[at + 2] + gap * (2 * first + gap * weight);
    }
  }

  /** Whether the contracts are still listed one by one. */
  public boolean isExact() {
    return used >= 0;
  }

  /** The contracts, weighted by their credibilities at the variance of a series. */
  public Pooled pooled(FirstEstimate.Series series) {
    if (isExact()) {
      Siblings listed = new Siblings();
      for (int at = 0; at < used; at += 2) {
        listed.add(cells[at] / (1 + series.shift() * (1 - cells[at])), cells[at + 1]);
      }
      return listed.pooled();
    }
    double weight = 0;
    double first = 0;
    double second = 0;
    double coefficient = series.first();
    for (int at = 0; at < SIZE; at += 3) {
      weight += coefficient * cells[at];
      first += coefficient * cells[at + 1];
      second += coefficient * cells[at + 2];
      coefficient *= (at == 0 ? 2 : 1) * series.ratio();
    }
    double offset = first / weight;
    return new Pooled(weight, centre + offset, Math.max(second - first * offset, 0));
  }

  private void take(FirstEstimate pilot, double credibility, double mean) {
    if (used == SIZE) {
      stopListing(pilot, pooled(new FirstEstimate.Series(0, 1, 0)).mean());
    }
    if (!isExact()) {
      spread(pilot, credibility, mean);
      return;
    }
    if (used == cells.length) {
      cells = Arrays.copyOf(cells, Math.min(2 * used, SIZE));
    }
    cells[used++] = credibility;
    cells[used++] = mean;
  }

  private void stopListing(FirstEstimate pilot, double near) {
    double[] pairs = cells;
    cells = new double[SIZE];
    centre = near;
    for (int at = 0; at < used; at += 2) {
      spread(pilot, pairs[at], pairs[at + 1]);
    }
    used = -1;
  }

  private void spread(FirstEstimate pilot, double credibility, double mean) {
    double place = pilot.place(credibility);
    double distance = mean - centre;
    double term = credibility;
    double before = credibility * place;
    for (int at = 0; at < SIZE; at += 3) {
      cells[at] += term;
      cells[at + 1] += term * distance;
      cells[at + 2] += term * distance * distance;
      double next = 2 * place * term - before;
      before = term;
      term = next;
    }
  }
}
