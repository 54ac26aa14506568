package org.sparkcredibility.model.method.minimax;

import java.util.Arrays;
import org.sparkcredibility.model.Claims;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;

/** The distribution function of a segment's claims at some rising points, and its mean volume. */
final class ClaimDistribution implements Summary<ClaimDistribution> {
  private final double[] points;
  private final long[] buckets;
  private double squaredCounts;
  private long contracts;
  private double volume;

  ClaimDistribution(double[] points) {
    this.points = points;
    buckets = new long[points.length + 1];
  }

  @Override
  public void add(History history) {
    Claims claims = history.claims();
    for (int k = 0; k < claims.count(); k++) {
      int place = Arrays.binarySearch(points, claims.amount(k));
      buckets[place < 0 ? -place - 1 : place]++;
    }
    squaredCounts += (double) claims.count() * claims.count();
    contracts++;
    volume += history.volume();
  }

  @Override
  public void merge(ClaimDistribution other) {
    Arrays.setAll(buckets, i -> buckets[i] + other.buckets[i]);
    squaredCounts += other.squaredCounts;
    contracts += other.contracts;
    volume += other.volume;
  }

  long count() {
    return Arrays.stream(buckets).sum();
  }

  /** How many independent draws the claims are worth if each contract's are all alike. */
  double effectiveCount() {
    return (double) count() * count() / squaredCounts;
  }

  /** The share of the claims that are at most one of the points. */
  double shareUpTo(double point) {
    return (double) Arrays.stream(buckets, 0, Arrays.binarySearch(points, point) + 1).sum()
        / count();
  }

  double meanVolume() {
    return contracts == 0 ? 1 : volume / contracts;
  }
}
