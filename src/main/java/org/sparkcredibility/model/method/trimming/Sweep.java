package org.sparkcredibility.model.method.trimming;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;

/**
 * The estimators at every candidate trimming point M, from one pass.
 *
 * <p>A contract's trimmed total is {@code A + B M}, where A sums the values below M and B the
 * weights above it, so each sum in the estimators is a quadratic in M whose coefficients change at
 * the values. The changes go to the bucket between two candidates, and running sums give the
 * coefficients at each: the work is values plus candidates, not their product.
 */
final class Sweep implements Summary<Sweep> {
  // The sums are of P Z, of products between contracts and of products within, by powers of M.
  // These coefficients start at 0 or at the unlisted claims and are summed upward ...
  private static final int TOTAL = 0;
  private static final int BETWEEN_ZZ = 1;
  private static final int BETWEEN_ZZ_M = 2;
  private static final int BETWEEN_ZX = 3;
  private static final int WITHIN_ZZ = 4;
  private static final int WITHIN_ZZ_M = 5;
  private static final int WITHIN_ZX = 6;

  // ... and these end at 0 and are summed downward, so that no large M multiplies a rounding error.
  private static final int TOTAL_M = 7;
  private static final int BETWEEN_ZZ_MM = 8;
  private static final int BETWEEN_ZX_M = 9;
  private static final int WITHIN_ZZ_MM = 10;
  private static final int WITHIN_ZX_M = 11;
  private static final int COEFFICIENTS = 12;

  // What lies in a bucket, from which a finer grid is planned.
  private static final int COUNT = 12;
  private static final int LOWEST = 13;
  private static final int HIGHEST = 14;
  private static final int WIDTH = 15;

  private final Estimators estimators;
  private final double[] candidates;

  /** Bucket b holds the values in {@code (candidates[b - 1], candidates[b]]}. */
  private transient double[] buckets;

  /** The values between two neighbouring candidates. */
  public record Gap(double count, double lowest, double highest) {}

  /** The candidates must be distinct and ascending. */
  public Sweep(Estimators estimators, double[] candidates) {
    this.estimators = estimators;
    this.candidates = candidates;
    this.buckets = emptyBuckets(candidates.length);
  }

  private static double[] emptyBuckets(int candidates) {
    double[] buckets = new double[WIDTH * (candidates + 1)];
    for (int at = 0; at < buckets.length; at += WIDTH) {
      buckets[at + LOWEST] = Double.POSITIVE_INFINITY;
      buckets[at + HIGHEST] = Double.NEGATIVE_INFINITY;
    }
    return buckets;
  }

  /**
   * Writes the places and sums of the buckets in use, which are few for a task's part of a small
   * segment.
   */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    int[] used =
        IntStream.rangeClosed(0, candidates.length)
            .filter(b -> b == 0 || buckets[WIDTH * b + COUNT] > 0)
            .toArray();
    double[] sums = new double[WIDTH * used.length];
    for (int i = 0; i < used.length; i++) {
      System.arraycopy(buckets, WIDTH * used[i], sums, WIDTH * i, WIDTH);
    }
    out.writeObject(used);
    out.writeObject(sums);
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    int[] used = (int[]) in.readObject();
    double[] sums = (double[]) in.readObject();
    buckets = emptyBuckets(candidates.length);
    for (int i = 0; i < used.length; i++) {
      System.arraycopy(sums, WIDTH * i, buckets, WIDTH * used[i], WIDTH);
    }
  }

  /** About the size of a sweep over so many candidates. */
  public static long bytes(int candidates) {
    return (WIDTH + 1L) * Double.BYTES * candidates;
  }

  @Override
  public void add(History history) {
    Amounts amounts = new Amounts(history, estimators.trimmed());
    int count = amounts.count();
    long[] order = new long[count];
    double above = 0;
    double sumAbove = 0;
    for (int i = 0; i < count; i++) {
      order[i] = (long) place(amounts.value(i)) << 32 | i;
      above += amounts.weight(i);
      sumAbove += amounts.weight(i) * (amounts.value(i) - estimators.origin());
    }
    Arrays.sort(order);

    double below = amounts.unlistedSum();
    double squaresBelow = amounts.unlistedSquares();
    Terms terms = new Terms(amounts, below + sumAbove);
    // The starting coefficients go to bucket 0, which only the upward sums read.
    terms.moveTo(0, below, squaresBelow, above, sumAbove);
    for (int k = 0; k < count; k++) {
      int i = (int) order[k];
      int bucket = (int) (order[k] >> 32);
      double value = amounts.value(i) - estimators.origin();
      double weight = amounts.weight(i);
      below += weight * value;
      squaresBelow += weight * value * value;
      above -= weight;
      sumAbove -= weight * value;
      if (k == count - 1) {
        terms.moveTo(bucket, below, squaresBelow, 0, 0);
      } else if (order[k + 1] >> 32 != bucket) {
        terms.moveTo(bucket, below, squaresBelow, above, sumAbove);
      }
    }
  }

  /** Notes a value in its bucket, and returns that bucket. */
  private int place(double value) {
    int bucket = CandidateGrid.firstAtLeast(candidates, value);
    int at = WIDTH * bucket;
    buckets[at + COUNT]++;
    if (value < buckets[at + LOWEST]) {
      buckets[at + LOWEST] = value;
    }
    if (value > buckets[at + HIGHEST]) {
      buckets[at + HIGHEST] = value;
    }
    return bucket;
  }

  /** One contract's coefficients as the cap rises through its values. */
  private final class Terms {
    private final double[] now = new double[COEFFICIENTS];
    private final double perVolume;
    private final double total;
    private final double deviation;
    private final double ownShare;

    /** Ratios scatter about their contract's mean; compound Poisson claims count about 0. */
    private final double centring;

    Terms(Amounts amounts, double total) {
      this.perVolume = 1 / amounts.volume();
      this.total = total;
      this.deviation = total * perVolume - estimators.centre();
      this.ownShare = estimators.ownShare(amounts);
      this.centring = estimators.trimmed() == Trimmed.RATIOS ? perVolume : 0;
    }

    void moveTo(int bucket, double below, double squaresBelow, double above, double sumAbove) {
      int at = WIDTH * bucket;
      set(at, TOTAL, below);
      set(at, TOTAL_M, above);
      set(at, WITHIN_ZZ, squaresBelow - centring * below * below);
      set(at, WITHIN_ZZ_M, -2 * centring * below * above);
      set(at, WITHIN_ZZ_MM, above - centring * above * above);
      set(at, WITHIN_ZX, squaresBelow - centring * below * total);
      set(at, WITHIN_ZX_M, sumAbove - centring * above * total);
      set(at, BETWEEN_ZZ, perVolume * below * below - ownShare * now[WITHIN_ZZ]);
      set(at, BETWEEN_ZZ_M, 2 * perVolume * below * above - ownShare * now[WITHIN_ZZ_M]);
      set(at, BETWEEN_ZZ_MM, perVolume * above * above - ownShare * now[WITHIN_ZZ_MM]);
      set(at, BETWEEN_ZX, below * deviation - ownShare * now[WITHIN_ZX]);
      set(at, BETWEEN_ZX_M, above * deviation - ownShare * now[WITHIN_ZX_M]);
    }

    private void set(int at, int coefficient, double value) {
      buckets[at + coefficient] += value - now[coefficient];
      now[coefficient] = value;
    }
  }

  /** Adds a sweep of other contracts over the same candidates. */
  @Override
  public void merge(Sweep other) {
    for (int at = 0; at < buckets.length; at += WIDTH) {
      for (int i = at; i <= at + COUNT; i++) {
        buckets[i] += other.buckets[i];
      }
      buckets[at + LOWEST] = Math.min(buckets[at + LOWEST], other.buckets[at + LOWEST]);
      buckets[at + HIGHEST] = Math.max(buckets[at + HIGHEST], other.buckets[at + HIGHEST]);
    }
  }

  /** The values above candidate {@code b - 1}, up to candidate b. */
  Gap gap(int b) {
    return new Gap(
        buckets[WIDTH * b + COUNT], buckets[WIDTH * b + LOWEST], buckets[WIDTH * b + HIGHEST]);
  }

  /** The estimates at each candidate in turn, and last without trimming. */
  public List<TrimmingPoint> caps() {
    int last = candidates.length;
    double[][] sums = new double[last + 1][COEFFICIENTS];
    for (int b = 0; b <= last; b++) {
      for (int i = 0; i < TOTAL_M; i++) {
        sums[b][i] = buckets[WIDTH * b + i] + (b == 0 ? 0 : sums[b - 1][i]);
      }
    }
    for (int b = last - 1; b >= 0; b--) {
      for (int i = TOTAL_M; i < COEFFICIENTS; i++) {
        sums[b][i] = sums[b + 1][i] - buckets[WIDTH * (b + 1) + i];
      }
    }
    TrimmingPoint raw = estimate(Double.POSITIVE_INFINITY, sums[last], 0, 0);
    double between = raw.betweenVariance();
    double offCentre = sums[last][TOTAL] / estimators.volume() - estimators.centre();
    TrimmingPoint[] caps = new TrimmingPoint[last + 1];
    caps[last] = new TrimmingPoint(raw.point(), between, between, raw.withinVariance());
    boolean trims = false;
    for (int b = last - 1; b >= 0; b--) {
      trims |= gap(b + 1).count() > 0;
      double point = candidates[b];
      if (!trims) {
        caps[b] = new TrimmingPoint(point, between, between, raw.withinVariance());
      } else if (estimators.trimmed() == Trimmed.RATIOS && point <= estimators.origin()) {
        // Z is constant here. The gain does not depend on its scale, so rounding errors would look
        // like a gain.
        caps[b] = new TrimmingPoint(point, 0, 0, 0);
      } else {
        TrimmingPoint cap = estimate(point, sums[b], point - estimators.origin(), offCentre);
        double bound = Math.sqrt(between) * Math.sqrt(cap.betweenVariance());
        double covariance = Math.max(-bound, Math.min(cap.covariance(), bound)) + 0.0;
        caps[b] = new TrimmingPoint(point, covariance, cap.betweenVariance(), cap.withinVariance());
      }
    }
    return List.of(caps);
  }

  private TrimmingPoint estimate(double point, double[] sum, double m, double offCentre) {
    double total = sum[TOTAL] + m * sum[TOTAL_M];
    double withinZz = sum[WITHIN_ZZ] + m * (sum[WITHIN_ZZ_M] + m * sum[WITHIN_ZZ_MM]);
    double withinZx = sum[WITHIN_ZX] + m * sum[WITHIN_ZX_M];
    double betweenZz =
        sum[BETWEEN_ZZ]
            + m * (sum[BETWEEN_ZZ_M] + m * sum[BETWEEN_ZZ_MM])
            - total * total / estimators.volume();
    double betweenZx = sum[BETWEEN_ZX] + m * sum[BETWEEN_ZX_M] - total * offCentre;
    double between = estimators.covariance(betweenZz, withinZz);
    // What is left after cancelling sums of this size is rounding, as where all claims are equal.
    double rounding =
        1e-13
            * (Math.abs(withinZz) * estimators.pooledShare() / estimators.freedom()
                + total * total / estimators.volume())
            / estimators.spread();
    return new TrimmingPoint(
        point,
        estimators.covariance(betweenZx, withinZx),
        between <= rounding ? 0 : between,
        Math.max(withinZz, 0) / estimators.freedom());
  }
}
