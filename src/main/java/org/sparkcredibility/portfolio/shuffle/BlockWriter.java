package org.sparkcredibility.portfolio.shuffle;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.portfolio.cache.Block;
import org.sparkcredibility.portfolio.cache.BlockRows;
import org.sparkcredibility.portfolio.codec.ByteSink;
import org.sparkcredibility.portfolio.codec.ByteSource;
import org.sparkcredibility.portfolio.codec.ByteTable;
import org.sparkcredibility.portfolio.codec.Chunk;
import org.sparkcredibility.portfolio.codec.PeriodCode;
import org.sparkcredibility.portfolio.validation.FactorReader;
import org.sparkcredibility.portfolio.validation.Layout;

/** Lays a bucket out contract by contract, as {@link Block} describes. */
final class BlockWriter {
  private final Layout layout;
  private final boolean hasFactors;
  private final boolean claimsHaveTerms;
  private final BucketRows noClaims;
  private final ByteSink out = new ByteSink();

  BlockWriter(Layout layout) {
    this.layout = layout;
    this.claimsHaveTerms = layout.claimsHaveTerms();
    this.hasFactors = layout.input().hasFactors();
    this.noClaims = new BucketRows(layout.input());
  }

  byte[] write(Bucket bucket, int number) {
    int contracts = bucket.contracts.size();
    BucketRows observations = bucket.observations;
    BucketRows claims = bucket.claims == null ? noClaims : bucket.claims.matched;
    int count = observations.count;
    out.clear();
    out.putByte(Chunk.HISTORIES);
    out.putWhole(number);
    out.putWhole(contracts);
    out.putWhole(count);
    out.putWhole(claims.count);
    int periods = bucket.periods.all().size();
    int[] byPeriod = writePeriods(bucket);
    Runs observed = new Runs(observations.contract, count, contracts, byPeriod);
    out.putIndexes(observations.time, observed.members, periods);
    observations.writeNumbers(observed.members, out);
    Runs claimed = new Runs(claims.contract, claims.count, contracts, null);
    if (claims.count > 0) {
      out.putDoubles(claims.measures[0], claimed.members);
    }
    int[] place = claims.count > 0 || hasFactors ? places(observed) : new int[0];
    Runs rated = hasFactors ? writeRows(bucket, observed, place) : null;
    ByteTable keys = bucket.contracts;
    for (int j = 0; j < contracts; j++) {
      out.putRun(keys.array(), keys.start(j), keys.end(j) - keys.start(j));
      out.putWhole(observed.size(j));
      out.putWhole(claimed.size(j));
      for (int at = claimed.starts[j]; at < claimed.starts[j + 1]; at++) {
        out.putWhole(place[claims.time[claimed.members[at]]]);
        if (claimsHaveTerms) {
          out.putWhole(claims.term[claimed.members[at]]);
        }
      }
      if (rated != null) {
        out.putWhole(rated.size(j));
      }
    }
    return out.toArray();
  }

  /** Writes the periods in order, renumbers them so, and returns the observations by period. */
  private int @Nullable [] writePeriods(Bucket bucket) {
    List<Period> periods = bucket.periods.all();
    List<Integer> sorted =
        IntStream.range(0, periods.size()).boxed().sorted(bucket.periods.order()).toList();
    int[] rank = new int[periods.size()];
    out.putWhole(rank.length);
    for (int p = 0; p < rank.length; p++) {
      rank[sorted.get(p)] = p;
      out.putRun(PeriodCode.spell(periods.get(sorted.get(p))));
    }
    boolean inOrder = true;
    int[] period = bucket.observations.time;
    for (int i = 0; i < bucket.observations.count; i++) {
      period[i] = rank[period[i]];
      inOrder &= i == 0 || period[i - 1] <= period[i];
    }
    return inOrder ? null : new Runs(period, bucket.observations.count, rank.length, null).members;
  }

  /** Each observation's index in its contract's history. */
  private static int[] places(Runs observed) {
    int[] place = new int[observed.members.length];
    for (int j = 0; j + 1 < observed.starts.length; j++) {
      for (int at = observed.starts[j]; at < observed.starts[j + 1]; at++) {
        place[observed.members[at]] = at - observed.starts[j];
      }
    }
    return place;
  }

  /**
   * Writes the rated rows as {@link BlockRows} describes, and returns them by contract.
   *
   * @param place each observation's index in its contract's history
   */
  private Runs writeRows(Bucket bucket, Runs observed, int[] place) {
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
    boolean areObservations = useful.length == observed.members.length && !bucket.hasUnvalued();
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
    writeProfiles(bucket, rated.members);
    return rated;
  }

  private void writeProfiles(Bucket bucket, int[] order) {
    int categories = layout.input().all(Role.CATEGORY).size();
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
