package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;

/**
 * The sums for Bühlmann and Straub's unbiased estimators in each link, with the earlier loss as the
 * volume (after Gisler and Wüthrich 2008).
 */
final class OwnLinkSums implements Summary<OwnLinkSums> {
  /** A variance below this share of the sum that it is taken from is an error of rounding. */
  private static final double NEGLIGIBLE = 1e-12;

  /** One link's sums. Ratios are measured from the pooled one, which keeps their digits. */
  private static final class OfLink implements Serializable {
    long contracts;
    long freedom;
    double volume;
    double volumeSquares;
    double excess;
    double excessSquares;
    double within;
  }

  private final OfLink[] links;
  private final transient ContractLinks contract;

  OwnLinkSums(Development development) {
    this.contract = new ContractLinks(development);
    this.links = Stream.generate(OfLink::new).limit(contract.pooled.length).toArray(OfLink[]::new);
  }

  @Override
  public void add(History history) {
    contract.read(history);
    for (int k = 0; k < links.length; k++) {
      if (contract.counts[k] > 0) {
        OfLink sums = links[k];
        double volume = contract.earlier[k];
        double excess = contract.excess(k);
        sums.contracts++;
        sums.freedom += contract.counts[k] - 1;
        sums.volume += volume;
        sums.volumeSquares += volume * volume;
        sums.excess += volume * excess;
        sums.excessSquares += volume * excess * excess;
        sums.within += contract.sumOfSquares(k);
      }
    }
  }

  @Override
  public void merge(OwnLinkSums other) {
    for (int k = 0; k < links.length; k++) {
      OfLink sums = links[k];
      OfLink theirs = other.links[k];
      sums.contracts += theirs.contracts;
      sums.freedom += theirs.freedom;
      sums.volume += theirs.volume;
      sums.volumeSquares += theirs.volumeSquares;
      sums.excess += theirs.excess;
      sums.excessSquares += theirs.excessSquares;
      sums.within += theirs.within;
    }
  }

  /** The links in which both variances are positive. */
  List<LinkRatios.OwnLink> credible(List<Double> pooled) {
    List<LinkRatios.OwnLink> credible = new ArrayList<>();
    for (int k = 0; k < links.length; k++) {
      OfLink sums = links[k];
      if (sums.contracts > 1 && sums.freedom > 0 && sums.within > NEGLIGIBLE * sums.excessSquares) {
        double mean = sums.excess / sums.volume;
        double within = sums.within / sums.freedom;
        double between =
            (sums.excessSquares - mean * sums.excess - (sums.contracts - 1) * within)
                / (sums.volume - sums.volumeSquares / sums.volume);
        if (between > 0 && Double.isFinite(between)) {
          credible.add(new LinkRatios.OwnLink(k, within / between, pooled.get(k) + mean));
        }
      }
    }
    return credible;
  }
}
