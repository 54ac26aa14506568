package org.sparkcredibility.model.wrapper.tariff.solver;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.sparkcredibility.model.wrapper.tariff.term.RatingTerm;
import org.sparkcredibility.model.wrapper.tariff.term.VariancePower;
import org.sparkcredibility.numerics.SemidefiniteCholesky;

/**
 * Where each term of a tariff stands in the vector of its logarithms. The base rate has slot 0.
 *
 * <p>The curvature is kept whole among the first {@code dense} slots. Of the credible factors
 * beyond, it is kept on the diagonal and with the base rate; for the {@code coupled} one also with
 * every dense slot.
 *
 * @param blocks the terms, in the order of their slots
 * @param coupled an index into the blocks; -1 if there is none
 */
public record Design(List<Block> blocks, int dense, int size, int coupled, VariancePower power)
    implements Serializable {
  /**
   * The order of the terms: the period, the free terms as the job lists them, and last the levels
   * with a variance.
   */
  public static final Comparator<RatingTerm> ORDER =
      Comparator.<RatingTerm, Boolean>comparing(term -> !term.followsPeriod())
          .thenComparing(RatingTerm::hasVariance)
          .thenComparing(term -> term.hasCredibleLevels() ? term.size() : 0);

  private static final int SMALL_FACTOR = 100;
  private static final int SMALL_CROSSED_FACTOR = 400;
  private static final int DENSE_WITH_CREDIBLE = 1200;
  private static final int MOST_CROSS_TERMS = 4_000_000;

  /** A term and its first slot. */
  public record Block(RatingTerm term, int offset) implements Serializable {
    int size() {
      return term.size();
    }

    /** The first of the term's slots that no penalty shrinks. */
    int firstFree() {
      return offset + term.shrunk();
    }

    public int end() {
      return offset + size();
    }
  }

  /**
   * Takes the terms in their {@link #ORDER}.
   *
   * @param crossed whether a contract may link two levels, and the variances should allow for it
   */
  static Design of(List<RatingTerm> terms, VariancePower power, boolean crossed) {
    List<Block> blocks = new ArrayList<>();
    int size = 1;
    int dense = 1;
    int coupled = -1;
    for (RatingTerm term : terms) {
      Block block = new Block(term, size);
      blocks.add(block);
      size = block.end();
      boolean largest = blocks.size() == terms.size();
      if (!term.hasCredibleLevels()
          || (block.offset() == dense
              && size <= DENSE_WITH_CREDIBLE
              && (!largest || term.size() <= (crossed ? SMALL_CROSSED_FACTOR : SMALL_FACTOR)))) {
        dense = size;
      } else if ((long) term.size() * dense <= MOST_CROSS_TERMS) {
        coupled = blocks.size() - 1;
      }
    }
    return new Design(List.copyOf(blocks), dense, size, coupled, power);
  }

  public List<Block> blocks(Predicate<RatingTerm> wanted) {
    return blocks.stream().filter(block -> wanted.test(block.term())).toList();
  }

  /** The index of the block that has a slot. */
  public int blockOf(int slot) {
    int t = 0;
    while (slot >= blocks.get(t).end()) {
      t++;
    }
    return t;
  }

  /** Whether some term is shrunk. */
  boolean hasPenalties() {
    return !blocks(RatingTerm::hasVariance).isEmpty();
  }

  /** How many slots follow the period. They come right after the base rate. */
  public int periodSlots() {
    return blocks(RatingTerm::followsPeriod).stream().mapToInt(Block::size).sum();
  }

  /** About the size of one pass's {@link ScoreSums}. */
  long bytesOfSums() {
    long cross = coupled < 0 ? 0 : (long) blocks.get(coupled).size() * dense;
    return Double.BYTES * (SemidefiniteCholesky.at(dense, 0) + cross + 5L * size);
  }
}
