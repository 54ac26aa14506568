package org.sparkcredibility.portfolio.shuffle;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.portfolio.validation.TableLayout;

/** Turns the increments of a bucket's triangles into the losses so far. */
final class Increments {
  /** What rounding may leave of increments that cancel. */
  private static final double NEGLIGIBLE = 1e-6;

  private final Bucket bucket;
  private final BucketRows observations;
  private final TableLayout table;
  private final List<Role> roles;

  Increments(Bucket bucket, TableLayout table) {
    this.bucket = bucket;
    this.table = table;
    this.observations = bucket.observations;
    this.roles = table.measures().stream().map(ScanColumn::role).toList();
  }

  void addUp() {
    int[] inOrder = byContractPeriodAndAge();
    BucketRows rows = bucket.rows;
    int[] withVolume = IntStream.range(0, rows.count).filter(row -> rows.time[row] >= 0).toArray();
    Runs rated = new Runs(rows.time, withVolume.length, observations.count, withVolume);
    for (int at = 1; at < inOrder.length; at++) {
      int earlier = inOrder[at - 1];
      int later = inOrder[at];
      if (observations.contract[earlier] == observations.contract[later]
          && period(earlier).equals(period(later))) {
        for (int m = 0; m < roles.size(); m++) {
          double[] column = observations.measures[m];
          if (roles.get(m) == Role.SQUARES) {
            column[later] += column[earlier];
          } else if (roles.get(m).isLossRatio()) {
            column[later] +=
                column[earlier] * observations.volume[earlier] / observations.volume[later];
            if (rated.size(later) > 0) {
              carry(rated, earlier, later, rows.measures[m]);
            }
          }
        }
      }
    }
    table.counts().forEach((loss, count) -> requireCounted(table.loss(loss), table.loss(count)));
  }

  /** Refuses a loss so far that has no claim to carry it. */
  private void requireCounted(int loss, int count) {
    for (int i = 0; loss >= 0 && count >= 0 && i < observations.count; i++) {
      double claims = observations.measures[count][i] * observations.volume[i];
      if (claims < -NEGLIGIBLE
          || (claims < NEGLIGIBLE
              && Math.abs(observations.measures[loss][i] * observations.volume[i]) > NEGLIGIBLE)) {
        throw new InvalidDataException(
            "The increments of %s in %s add up to a negative %s, or to a value of %s without any."
                .formatted(
                    bucket.key(observations.contract[i]).label(),
                    period(i).label(),
                    table.measures().get(count).name(),
                    table.measures().get(loss).name()));
      }
    }
  }

  /**
   * Adds the losses of one age's rated rows to those of the next that have the same factors, or
   * else to all of them, by volume.
   */
  private void carry(Runs rated, int earlier, int later, double[] ratios) {
    BucketRows rows = bucket.rows;
    int[] takers = Arrays.copyOfRange(rated.members, rated.starts[later], rated.starts[later + 1]);
    Map<Integer, Double> volumes = new HashMap<>();
    IntStream.of(takers)
        .forEach(row -> volumes.merge(rows.profile[row], rows.volume[row], Double::sum));
    Map<Integer, Double> carried = new HashMap<>();
    double toAll = 0;
    for (int at = rated.starts[earlier]; at < rated.starts[earlier + 1]; at++) {
      int row = rated.members[at];
      Double volume = volumes.get(rows.profile[row]);
      if (volume == null) {
        toAll += ratios[row] * rows.volume[row] / observations.volume[later];
      } else {
        carried.merge(rows.profile[row], ratios[row] * rows.volume[row] / volume, Double::sum);
      }
    }
    for (int row : takers) {
      ratios[row] += toAll + carried.getOrDefault(rows.profile[row], 0.0);
    }
  }

  private Period period(int observation) {
    return bucket.periods.all().get(observations.time[observation]);
  }

  private int[] byContractPeriodAndAge() {
    int cells = bucket.periods.all().size();
    int[] rank = new int[cells];
    List<Integer> sorted =
        IntStream.range(0, cells).boxed().sorted(bucket.periods.order()).toList();
    IntStream.range(0, cells).forEach(place -> rank[sorted.get(place)] = place);
    int[] ranks =
        Arrays.stream(observations.time, 0, observations.count).map(cell -> rank[cell]).toArray();
    return new Runs(
            observations.contract,
            observations.count,
            bucket.contracts.size(),
            new Runs(ranks, ranks.length, cells, null).members)
        .members;
  }
}
