package org.sparkcredibility.model.index;

import java.util.Arrays;
import org.apache.commons.lang3.ArrayUtils;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.time.Period;

/** The volume and the loss of each period that a segment has, in the order of time. */
final class PeriodTotals implements Summary<PeriodTotals> {
  private static final long serialVersionUID = 1L;

  private Period[] periods = new Period[0];
  private double[] positions = new double[0];
  private double[] volumes = new double[0];
  private double[] losses = new double[0];

  /** The place of a position, which is negative as in a binary search if it is not there. */
  static int find(double[] positions, double position, int likely) {
    return likely < positions.length && positions[likely] == position
        ? likely
        : Arrays.binarySearch(positions, position);
  }

  @Override
  public void add(History history) {
    int place = -1;
    for (int i = 0; i < history.observations(); i++) {
      place =
          add(
              history.period(i),
              place + 1,
              history.volume(i),
              history.volume(i) * history.ratio(i));
    }
  }

  @Override
  public void merge(PeriodTotals other) {
    int place = -1;
    for (int t = 0; t < other.periods.length; t++) {
      place = add(other.periods[t], place + 1, other.volumes[t], other.losses[t]);
    }
  }

  private int add(Period period, int likely, double volume, double loss) {
    int place = find(positions, period.position(), likely);
    if (place < 0) {
      place = -place - 1;
      periods = ArrayUtils.insert(place, periods, period);
      positions = ArrayUtils.insert(place, positions, period.position());
      volumes = ArrayUtils.insert(place, volumes, 0);
      losses = ArrayUtils.insert(place, losses, 0);
    }
    volumes[place] += volume;
    losses[place] += loss;
    return place;
  }

  int count() {
    return periods.length;
  }

  String label(int place) {
    return periods[place].label();
  }

  double[] positions() {
    return positions;
  }

  double[] volumes() {
    return volumes;
  }

  double[] losses() {
    return losses;
  }
}
