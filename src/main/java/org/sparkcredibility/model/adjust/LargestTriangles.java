package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.math3.distribution.TDistribution;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.text.Display;
import org.sparkcredibility.text.Notes;

/**
 * The triangles of a portfolio's few largest contracts, to notice those that develop at a speed of
 * their own.
 */
public final class LargestTriangles implements Mergeable<LargestTriangles> {
  private static final int KEPT = 20;
  private static final double DIFFERENT = 1.2;
  private static final double CHANCE = 0.01;

  private record Large(Segment segment, String label, double volume, TriangleCopy rows)
      implements Serializable {}

  /** By falling volume. */
  private final List<Large> largest = new ArrayList<>();

  public void add(Segment segment, History history) {
    if (largest.size() < KEPT || history.volume() > largest.get(KEPT - 1).volume()) {
      TriangleCopy rows = new TriangleCopy();
      for (int i = 0; i < history.observations(); i++) {
        rows.add(history.period(i), history.age(i), history.volume(i), history.ratio(i));
      }
      keep(new Large(segment, history.contract().label(), history.volume(), rows));
    }
  }

  private void keep(Large contract) {
    largest.add(contract);
    largest.sort(Comparator.comparingDouble(Large::volume).reversed().thenComparing(Large::label));
    if (largest.size() > KEPT) {
      largest.remove(KEPT);
    }
  }

  @Override
  public void merge(LargestTriangles other) {
    other.largest.forEach(this::keep);
  }

  /**
   * Names the contracts whose first link ratio is far from the pooled one, and further than chance
   * explains.
   */
  public Optional<String> note(Map<Segment, Triangle> triangles) {
    List<ContractLinks> links = new ArrayList<>();
    // A few periods can agree by chance, so the scatter is at least that of the segment's other
    // large contracts.
    Map<Segment, DoubleSummaryStatistics> scatters = new HashMap<>();
    for (Large large : largest) {
      ContractLinks own =
          new ContractLinks(Objects.requireNonNull(triangles.get(large.segment())).development());
      own.read(large.rows().history());
      links.add(own);
      if (own.pooled.length > 0 && own.counts[0] > 1) {
        scatters
            .computeIfAbsent(large.segment(), unused -> new DoubleSummaryStatistics())
            .accept(scatter(own));
      }
    }
    List<String> named = new ArrayList<>();
    for (int j = 0; j < largest.size(); j++) {
      Large large = largest.get(j);
      ContractLinks own = links.get(j);
      if (own.pooled.length > 0 && own.counts[0] >= 3) {
        double ratio = own.later[0] / own.earlier[0];
        double error =
            Math.sqrt(
                Math.max(
                        scatter(own),
                        Objects.requireNonNull(scatters.get(large.segment())).getAverage())
                    / own.earlier[0]);
        double bound =
            new TDistribution(own.counts[0] - 1).inverseCumulativeProbability(1 - CHANCE / 2);
        if ((ratio > DIFFERENT * own.pooled[0] || DIFFERENT * ratio < own.pooled[0])
            && Math.abs(own.excess(0)) > bound * error) {
          named.add(
              "\n  %s: %s against %s"
                  .formatted(large.label(), Display.of(ratio), Display.of(own.pooled[0])));
        }
      }
    }
    return named.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Notes.of(
                "Large contracts develop very differently from the pooled pattern, which credits a slow payer with good experience. adjust.pattern = contract gives each its own link ratios, with credibility. The first link ratio is:"
                    + String.join("", named)));
  }

  private static double scatter(ContractLinks own) {
    return own.sumOfSquares(0) / (own.counts[0] - 1);
  }
}
