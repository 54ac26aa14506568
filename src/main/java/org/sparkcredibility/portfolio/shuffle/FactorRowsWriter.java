package org.sparkcredibility.portfolio.shuffle;

import java.util.stream.IntStream;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.portfolio.cache.BlockRows;
import org.sparkcredibility.portfolio.codec.ByteSink;
import org.sparkcredibility.portfolio.codec.ByteSource;
import org.sparkcredibility.portfolio.codec.ByteTable;
import org.sparkcredibility.portfolio.validation.FactorReader;
import org.sparkcredibility.portfolio.validation.Layout;

/** Writes the part of a block that {@link BlockRows} describes. */
final class FactorRowsWriter {
  private FactorRowsWriter() {}

  /**
   * Writes the rows, and returns them by contract.
   *
   * @param place each observation's index in its contract's history
   */
  static Runs write(Bucket bucket, Runs observed, int[] place, Layout layout, ByteSink out) {
    BucketRows rows = bucket.rows;
    // A row without volume matters only to a contract without experience.
    int[] useful =
        IntStream.range(0, rows.count)
            .filter(row -> rows.time[row] >= 0 || observed.size(rows.contract[row]) == 0)
            .toArray();
    if (layout.claimsHaveTerms()) {
      useful = Terms.inOrder(rows, layout.input(), IntStream.of(useful));
    }
    int[] inHistory = new int[rows.count];
    int longest = 0;
    boolean areObservations = useful.length == observed.members.length;
    for (int row : useful) {
      areObservations &= rows.time[row] >= 0;
      inHistory[row] = rows.time[row] < 0 ? 0 : place[rows.time[row]] + 1;
      longest = Math.max(longest, inHistory[row]);
    }
    int[] byPlace = new Runs(inHistory, useful.length, longest + 1, useful).members;
    Runs rated = new Runs(rows.contract, useful.length, observed.starts.length - 1, byPlace);
    out.putWhole(useful.length);
    out.putWhole(areObservations ? 0 : longest + 1L);
    if (!areObservations) {
      out.putIndexes(inHistory, rated.members, longest + 1);
      rows.writeNumbers(rated.members, out);
    }
    writeProfiles(bucket, rated.members, layout.input().all(Role.CATEGORY).size(), out);
    return rated;
  }

  private static void writeProfiles(Bucket bucket, int[] order, int categories, ByteSink out) {
    BucketRows rows = bucket.rows;
    ByteTable levels = new ByteTable();
    ByteSink stretches = new ByteSink();
    byte[] bytes = bucket.profiles.array();
    for (int at = 0, end; at < order.length; at = end) {
      int profile = rows.profile[order[at]];
      end = at + 1;
      while (end < order.length && rows.profile[order[end]] == profile) {
        end++;
      }
      stretches.putWhole((long) end - at);
      ByteSource in = new ByteSource(bytes, bucket.profiles.start(profile));
      for (int column = 0; column < categories; column++) {
        int from = in.position();
        FactorReader.skipLevel(in);
        stretches.putWhole(levels.intern(bytes, from, in.position()));
      }
      stretches.putRaw(bytes, in.position(), bucket.profiles.end(profile) - in.position());
    }
    out.putWhole(levels.size());
    out.putRaw(levels.array(), 0, levels.start(levels.size()));
    out.putRaw(stretches.array(), 0, stretches.size());
  }
}
