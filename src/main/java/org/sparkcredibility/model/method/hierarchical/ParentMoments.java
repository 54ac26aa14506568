package org.sparkcredibility.model.method.hierarchical;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.estimation.ExperienceSummary;
import org.sparkcredibility.model.estimation.WithinEstimator;

/** The first pass: the experience within contracts, and each parent's volume-weighted moments. */
final class ParentMoments implements Summary<ParentMoments> {
  /** The most parents of contracts in one segment: the driver and every task hold them all. */
  static final int PARENT_LIMIT = 200_000;

  final ExperienceSummary experience;
  final Map<String, Siblings> families = new HashMap<>();
  double smallestVolume = Double.POSITIVE_INFINITY;
  double largestVolume;
  boolean overLimit;
  private final List<String> levels;

  ParentMoments(List<String> levels, WithinEstimator within) {
    this.levels = levels;
    this.experience = new ExperienceSummary(within);
  }

  @Override
  public void add(History history) {
    if (overLimit) {
      return;
    }
    experience.add(history);
    families
        .computeIfAbsent(HierarchyFormula.parentPath(levels, history), path -> new Siblings())
        .add(history.volume(), history.mean());
    smallestVolume = Math.min(smallestVolume, history.volume());
    largestVolume = Math.max(largestVolume, history.volume());
    keepToLimit();
  }

  @Override
  public void merge(ParentMoments other) {
    experience.merge(other.experience);
    other.families.forEach(
        (path, theirs) -> families.computeIfAbsent(path, key -> new Siblings()).merge(theirs));
    smallestVolume = Math.min(smallestVolume, other.smallestVolume);
    largestVolume = Math.max(largestVolume, other.largestVolume);
    overLimit |= other.overLimit;
    keepToLimit();
  }

  private void keepToLimit() {
    if (overLimit || families.size() > PARENT_LIMIT) {
      overLimit = true;
      families.clear();
    }
  }
}
