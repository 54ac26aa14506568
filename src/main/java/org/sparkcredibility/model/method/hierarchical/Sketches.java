package org.sparkcredibility.model.method.hierarchical;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;

/** The second pass: each parent's contracts, weighted by their credibilities. */
final class Sketches implements Summary<Sketches> {
  final Map<String, FamilySketch> families = new HashMap<>();
  private final List<String> levels;
  private final FirstEstimate pilot;

  Sketches(List<String> levels, FirstEstimate pilot) {
    this.levels = levels;
    this.pilot = pilot;
  }

  @Override
  public void add(History history) {
    family(HierarchyFormula.parentPath(levels, history))
        .add(pilot, history.volume(), history.mean());
  }

  @Override
  public void merge(Sketches other) {
    other.families.forEach((path, theirs) -> family(path).merge(pilot, theirs));
  }

  private FamilySketch family(String path) {
    return families.computeIfAbsent(path, key -> new FamilySketch());
  }
}
