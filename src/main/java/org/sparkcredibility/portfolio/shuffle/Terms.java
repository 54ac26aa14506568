package org.sparkcredibility.portfolio.shuffle;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Contract;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.portfolio.codec.PairTable;
import org.sparkcredibility.portfolio.validation.TableLayout;

/** The policy terms of one bucket, by which a claim finds its observation from its date of loss. */
final class Terms {
  private final BucketRows terms;
  private final double[] starts;
  private final double[] ends;
  private final Runs byOwner;

  /**
   * Takes the rows with volume, and for each contract the number of its key as the claims have it.
   */
  Terms(BucketRows terms, TableLayout input, int[] owners, int ownerCount) {
    this.terms = terms;
    this.starts = terms.measures[input.measure(Role.STARTS)];
    this.ends = terms.measures[input.measure(Role.ENDS)];
    int[] ownerOf =
        IntStream.range(0, terms.count).map(term -> owners[terms.contract[term]]).toArray();
    int[] byStart =
        IntStream.range(0, terms.count)
            .boxed()
            .sorted(Comparator.comparingDouble(term -> starts[term]))
            .mapToInt(term -> term)
            .toArray();
    this.byOwner = new Runs(ownerOf, terms.count, ownerCount, byStart);
  }

  /**
   * The observation of the latest term to start that holds a day. A term so holds its last day,
   * unless the next starts then.
   */
  int observation(int owner, double day) {
    int found = -1;
    for (int at = byOwner.starts[owner + 1] - 1; at >= byOwner.starts[owner]; at--) {
      int term = byOwner.members[at];
      if (starts[term] <= day && day <= ends[term]) {
        if (found < 0) {
          found = term;
        } else if (terms.contract[term] != terms.contract[found]
            && (day < ends[term] || starts[term] == starts[found])) {
          return BucketClaims.SEVERAL;
        }
      }
    }
    return found < 0 ? PairTable.ABSENT : terms.time[found];
  }

  /** Names each term that starts inside one of another observation of its contract. */
  void noteOverlaps(IntFunction<Contract> contracts, Findings doubts) {
    for (int at = 1; at < byOwner.members.length; at++) {
      int term = byOwner.members[at];
      int before = byOwner.members[at - 1];
      if (terms.contract[term] == terms.contract[before]
          && starts[term] < ends[before]
          && (starts[term] != starts[before] || terms.time[term] != terms.time[before])) {
        doubts.add(
            "terms overlap: the volumes of both count, and a claim in both goes to the one that starts later",
            () ->
                contracts.apply(terms.contract[term]).label()
                    + " from "
                    + LocalDate.ofEpochDay((long) starts[term]));
      }
    }
  }
}
