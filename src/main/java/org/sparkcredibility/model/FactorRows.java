package org.sparkcredibility.model;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.sparkcredibility.job.Role;

/**
 * A contract's rows before those of one period are merged, each with its own rating factors, in the
 * order of their observations. With dated claims, the rows of one observation are in the order of
 * their terms' starts and then ends. Neighbouring rows with equal factors share one profile object,
 * so {@code ==} tells when a rate can be reused. A contract without experience has its rows without
 * volume here, tied to no observation.
 */
public final class FactorRows {
  public static final FactorRows NONE =
      new FactorRows(
          new int[0], new double[0], new double[0], Measures.NONE, new RiskProfile[0], 0, 0);

  /** The observation of a row without volume. */
  public static final int NO_OBSERVATION = -1;

  private final int[] observations;
  private final double[] volumes;
  private final double[] ratios;
  private final Measures others;
  private final RiskProfile[] profiles;
  private final int from;
  private final int count;

  /** Keeps the arrays, of which the rows take {@code count} places starting at {@code from}. */
  public FactorRows(
      int[] observations,
      double[] volumes,
      double[] ratios,
      Measures others,
      RiskProfile[] profiles,
      int from,
      int count) {
    this.observations = observations;
    this.volumes = volumes;
    this.ratios = ratios;
    this.others = others;
    this.profiles = profiles;
    this.from = from;
    this.count = count;
  }

  public int count() {
    return count;
  }

  /** The index, in the contract's history, of the observation that the row is part of. */
  public int observation(int row) {
    return observations[from + row];
  }

  public double volume(int row) {
    return volumes[from + row];
  }

  public double ratio(int row) {
    return ratios[from + row];
  }

  public RiskProfile profile(int row) {
    return profiles[from + row];
  }

  /** The same rows with other profiles. */
  @SuppressWarnings("ReferenceEquality") // Neighbouring rows go on sharing a profile.
  FactorRows withProfiles(UnaryOperator<RiskProfile> change) {
    RiskProfile[] changed = new RiskProfile[count];
    for (int row = 0; row < count; row++) {
      changed[row] =
          row > 0 && profile(row) == profile(row - 1)
              ? changed[row - 1]
              : change.apply(profile(row));
    }
    int to = from + count;
    return new FactorRows(
        Arrays.copyOfRange(observations, from, to),
        Arrays.copyOfRange(volumes, from, to),
        Arrays.copyOfRange(ratios, from, to),
        others.map(column -> Arrays.copyOfRange(column, from, to)),
        changed,
        0,
        count);
  }

  /**
   * The rows with the claims as their losses. A dated claim goes to the rows of its policy term
   * that hold its date, and any other to all the rows of its observation. Several rows share a
   * claim by their own losses where those add up to more than 0, and otherwise by volume.
   */
  FactorRows withLossesOf(Claims claims, int observationCount) {
    if (count == 0 || observationCount == 0) {
      return this;
    }
    int[] terms = claims.terms();
    double[] starts = terms == null ? null : others.of(Role.STARTS);
    int[] firstRow = new int[observationCount];
    for (int row = count - 1; row >= 0; row--) {
      firstRow[observation(row)] = row;
    }
    double[] shared = new double[count];
    for (int k = 0; k < claims.count(); k++) {
      shared[firstRow[claims.observation(k)] + (terms == null || starts == null ? 0 : terms[k])] +=
          claims.amount(k);
    }
    for (int first = 0, end; first < count; first = end) {
      end = first + 1;
      while (end < count
          && observation(end) == observation(first)
          && (starts == null || starts[from + end] == starts[from + first])) {
        end++;
      }
      share(shared, first, end);
    }
    int to = from + count;
    return new FactorRows(
        Arrays.copyOfRange(observations, from, to),
        Arrays.copyOfRange(volumes, from, to),
        shared,
        others.map(column -> Arrays.copyOfRange(column, from, to)),
        Arrays.copyOfRange(profiles, from, to),
        0,
        count);
  }

  /** Shares each row's amount with the later rows before the end, and leaves each row's ratio. */
  private void share(double[] amounts, int first, int end) {
    if (end - first == 1) {
      amounts[first] /= volume(first);
      return;
    }
    double[] perLoss = new double[end - first];
    double loss = 0;
    double volume = 0;
    for (int row = end - 1; row >= first; row--) {
      loss += volume(row) * ratio(row);
      volume += volume(row);
      perLoss[row - first] = loss > 0 ? amounts[row] / loss : 0;
      amounts[row] = loss > 0 ? 0 : amounts[row] / volume;
    }
    double byLoss = 0;
    double byVolume = 0;
    for (int row = first; row < end; row++) {
      byLoss += perLoss[row - first];
      byVolume += amounts[row];
      amounts[row] = byLoss * ratio(row) + byVolume;
    }
  }

  /** Moves the rows of observation i to {@code places[i]}, and drops them if that is negative. */
  FactorRows renumbered(int[] places) {
    if (count == 0 || places.length == 0) {
      return this;
    }
    long[] kept = new long[count];
    int size = 0;
    for (int row = 0; row < count; row++) {
      if (places[observation(row)] >= 0) {
        kept[size++] = (long) places[observation(row)] << Integer.SIZE | row;
      }
    }
    Arrays.sort(kept, 0, size);
    int sorted = size;
    UnaryOperator<double[]> move =
        column -> {
          double[] moved = new double[sorted];
          Arrays.setAll(moved, i -> column[from + (int) kept[i]]);
          return moved;
        };
    int[] owners = new int[size];
    RiskProfile[] movedProfiles = new RiskProfile[size];
    Arrays.setAll(owners, i -> places[observation((int) kept[i])]);
    Arrays.setAll(movedProfiles, i -> profile((int) kept[i]));
    return new FactorRows(
        owners, move.apply(volumes), move.apply(ratios), others.map(move), movedProfiles, 0, size);
  }

  /** The same rows with another measure for their ratios. */
  FactorRows seeing(String column) {
    return count == 0
        ? this
        : new FactorRows(observations, volumes, others.loss(column), others, profiles, from, count);
  }

  /** Each row with its volume and its losses times its observation's factors. */
  FactorRows times(double[] ofVolume, double[] ofLoss) {
    if (count == 0 || ofVolume.length == 0) {
      return this;
    }
    int to = from + count;
    double[] scaled = new double[count];
    Arrays.setAll(scaled, row -> volume(row) * ofVolume[observation(row)]);
    UnaryOperator<double[]> own = column -> Arrays.copyOfRange(column, from, to);
    UnaryOperator<double[]> losses =
        column -> {
          double[] changed = new double[count];
          Arrays.setAll(
              changed, row -> column[row] * ofLoss[observation(row)] / ofVolume[observation(row)]);
          return changed;
        };
    return new FactorRows(
        Arrays.copyOfRange(observations, from, to),
        scaled,
        losses.apply(own.apply(ratios)),
        others.map(own).map((role, column) -> role.isLossRatio() ? losses.apply(column) : column),
        Arrays.copyOfRange(profiles, from, to),
        0,
        count);
  }

  /**
   * The rows that have losses in the same rows of another measure, with those as their volume.
   * Observation i moves to {@code places[i]}, or is dropped if that is negative.
   */
  @SuppressWarnings("ReferenceEquality") // Neighbouring rows with equal factors share a profile.
  FactorRows per(FactorRows other, int[] places) {
    int size = 0;
    for (int row = 0; row < count; row++) {
      size += other.ratio(row) > 0 ? 1 : 0;
    }
    int[] owners = new int[size];
    double[] counts = new double[size];
    double[] means = new double[size];
    RiskProfile[] own = new RiskProfile[size];
    int kept = 0;
    for (int row = 0, last = -1; row < count; row++) {
      if (other.ratio(row) > 0 && other.volume(row) > 0 && places[observation(row)] >= 0) {
        counts[kept] = other.volume(row) * other.ratio(row);
        owners[kept] = places[observation(row)];
        means[kept] = volume(row) * ratio(row) / counts[kept];
        own[kept] =
            last >= 0 && profile(last) == profile(row)
                ? own[kept - 1]
                : profile(row).withManualRate(1);
        kept++;
        last = row;
      }
    }
    return new FactorRows(owners, counts, means, Measures.NONE, own, 0, kept);
  }
}
