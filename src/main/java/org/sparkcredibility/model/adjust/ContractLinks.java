package org.sparkcredibility.model.adjust;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.sparkcredibility.model.History;

/**
 * One contract's own link ratios, over its periods whose earlier loss is positive. For one thread.
 */
final class ContractLinks {
  /** For each link, the sums of the losses at its two ages. */
  final double[] earlier;

  final double[] later;
  final int[] counts;
  final double[] pooled;

  /** For each link, the sum of {@code earlier loss × (ratio - pooled ratio)²}. */
  private final double[] squares;

  private final LinkRatios pattern;
  private final LinkRatios.OwnLink[] credible;
  private final List<Set<String>> periods;
  private final AgeGrid grid;
  private final Valuations valuations;
  private final double[] losses;
  private final double[] links;
  private final double[] products;

  ContractLinks(Development development) {
    this.pattern = development.links();
    this.credible = pattern.own().toArray(LinkRatios.OwnLink[]::new);
    this.periods = development.periods();
    this.grid = pattern.grid();
    this.valuations = new Valuations(development.known());
    this.pooled = pattern.ratios().stream().mapToDouble(ratio -> ratio).toArray();
    this.earlier = new double[pooled.length];
    this.later = new double[pooled.length];
    this.squares = new double[pooled.length];
    this.counts = new int[pooled.length];
    this.links = pooled.clone();
    this.losses = new double[grid.ages().length];
    this.products = new double[losses.length];
  }

  /** Reads a contract's whole triangle. */
  void read(History history) {
    Arrays.fill(earlier, 0);
    Arrays.fill(later, 0);
    Arrays.fill(squares, 0);
    Arrays.fill(counts, 0);
    for (int from = 0; from < history.observations(); ) {
      String label = history.label(from);
      from = valuations.read(history, from);
      valuations.onGrid(grid.ages(), grid.isInterpolated(), losses);
      for (int k = 0; k < pooled.length; k++) {
        if (losses[k] > 0
            && !Double.isNaN(losses[k + 1])
            && (k >= periods.size() || periods.get(k).contains(label))) {
          double surprise = losses[k + 1] - pooled[k] * losses[k];
          earlier[k] += losses[k];
          later[k] += losses[k + 1];
          squares[k] += surprise * surprise / losses[k];
          counts[k]++;
        }
      }
    }
    for (LinkRatios.OwnLink link : credible) {
      int k = link.link();
      double own = pooled[k] + (later[k] - link.mean() * earlier[k]) / (earlier[k] + link.k());
      links[k] = Math.min(Math.max(own, Math.min(1, pooled[k]) / 2), 2 * pooled[k]);
    }
    LinkRatios.multiply(links, products);
  }

  /** The contract's mean ratio in a link, less the pooled one. */
  double excess(int link) {
    return later[link] / earlier[link] - pooled[link];
  }

  /** The weighted sum of squares of the periods' ratios in a link, about the contract's mean. */
  double sumOfSquares(int link) {
    return counts[link] < 2
        ? 0
        : Math.max(squares[link] - earlier[link] * excess(link) * excess(link), 0);
  }

  /** The contract's factor from an age to the last, with credibility. */
  double development(double age) {
    return pattern.development(grid.ages(), products, age);
  }
}
