package org.sparkcredibility.portfolio.shuffle;

import java.util.Arrays;
import java.util.List;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.portfolio.codec.ByteSink;
import org.sparkcredibility.portfolio.codec.RowCodec;
import org.sparkcredibility.portfolio.validation.TableLayout;

/**
 * Records of one bucket as growing columns: its observations, its claims, or its rows with rating
 * factors.
 */
public final class BucketRows {
  private static final int ROOM = 256;

  int count;
  int[] contract = new int[ROOM];

  /** An observation's period; for a claim or a row, its observation. */
  int[] time = new int[ROOM];

  /** The number of a row's rating factors among the bucket's. */
  int[] profile = new int[ROOM];

  /** The place of a dated claim's term among the rows of its observation. */
  int[] term = new int[ROOM];

  double[] volume = new double[ROOM];
  final double[][] measures;
  private final boolean[] summed;

  BucketRows(TableLayout table) {
    List<ScanColumn> columns = table.measures();
    this.measures = new double[columns.size()][ROOM];
    this.summed = new boolean[columns.size()];
    for (int m = 0; m < summed.length; m++) {
      summed[m] = columns.get(m).role().merge == Role.Merge.SUM;
    }
  }

  /** Appends the codec's record, and returns its index. */
  int add(int owner, int when, RowCodec row) {
    if (count == contract.length) {
      grow(Math.addExact(count, count / 2));
    }
    contract[count] = owner;
    time[count] = when;
    volume[count] = row.volume;
    for (int m = 0; m < measures.length; m++) {
      measures[m][count] = row.measures[m];
    }
    return count++;
  }

  /** Appends a record of other rows. */
  void add(BucketRows other, int i) {
    if (count == contract.length) {
      grow(Math.addExact(count, count / 2));
    }
    contract[count] = other.contract[i];
    time[count] = other.time[i];
    volume[count] = other.volume[i];
    for (int m = 0; m < measures.length; m++) {
      measures[m][count] = other.measures[m][i];
    }
    count++;
  }

  /** Merges the codec's record into an earlier one. */
  void merge(int i, RowCodec row) {
    volume[i] += row.volume;
    for (int m = 0; m < measures.length; m++) {
      measures[m][i] +=
          summed[m]
              ? row.measures[m]
              : (row.measures[m] - measures[m][i]) * (row.volume / volume[i]);
    }
  }

  /** Writes a column of volumes and one of each measure. */
  void writeNumbers(int[] order, ByteSink out) {
    out.putDoubles(volume, order);
    for (double[] column : measures) {
      out.putDoubles(column, order);
    }
  }

  private void grow(int room) {
    contract = Arrays.copyOf(contract, room);
    time = Arrays.copyOf(time, room);
    profile = Arrays.copyOf(profile, room);
    term = Arrays.copyOf(term, room);
    volume = Arrays.copyOf(volume, room);
    Arrays.setAll(measures, m -> Arrays.copyOf(measures[m], room));
  }
}
