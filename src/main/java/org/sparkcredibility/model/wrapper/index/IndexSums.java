package org.sparkcredibility.model.wrapper.index;

import java.util.Arrays;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.estimation.ExperienceSummary;
import org.sparkcredibility.model.estimation.WithinEstimator;

/** One pass at a trial index: the experience on the rescaled volumes, and the index's equations. */
final class IndexSums implements Summary<IndexSums> {
  final ExperienceSummary experience;
  final IndexEquations equations;

  // Only {@link #add} needs the fields below, so they stay on the executor.
  private final transient double[] positions;
  private final transient double[] index;
  private final transient int[] places;
  private final transient double[] volumes;

  IndexSums(double[] positions, double[] index, WithinEstimator within, IndexEquations equations) {
    this.experience = new ExperienceSummary(within);
    this.equations = equations;
    this.positions = positions;
    this.index = index;
    this.places = new int[positions.length];
    this.volumes = new double[positions.length];
  }

  @Override
  public void add(History history) {
    int count = history.observations();
    double[] rescaled = new double[count];
    double[] ratios = new double[count];
    int place = -1;
    for (int i = 0; i < count; i++) {
      place =
          place + 1 < positions.length && positions[place + 1] == history.period(i).position()
              ? place + 1
              : Arrays.binarySearch(positions, history.period(i).position());
      places[i] = place;
      volumes[i] = history.volume(i);
      rescaled[i] = history.volume(i) * index[place];
      ratios[i] = history.ratio(i) / index[place];
    }
    History adjusted = history.with(rescaled, ratios);
    experience.add(adjusted);
    equations.add(places, volumes, count, adjusted.volume(), adjusted.mean());
  }

  @Override
  public void merge(IndexSums other) {
    experience.merge(other.experience);
    equations.merge(other.equations);
  }
}
