package org.sparkcredibility.model.index;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Adjustment;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.TimeAxis;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.text.Display;

/**
 * A segment's index. A period's volume is multiplied by it and its ratio divided, so the loss
 * stays.
 *
 * @param positions of the periods that have an index, ascending; none if the segment has no index
 * @param next the forecast for the period after the fit
 * @param trend the change of the index's logarithm in a period
 */
record PeriodIndex(
    TimeAxis clock, List<Double> positions, List<Double> values, double next, double trend)
    implements Adjustment {
  /** So many periods of a contract are spelled out. */
  private static final int EXPLAINED = 12;

  static PeriodIndex none(TimeAxis clock) {
    return new PeriodIndex(clock, List.of(), List.of(), 1, 0);
  }

  @Override
  public History apply(History history) {
    if (positions.isEmpty()) {
      return history;
    }
    double[] volumes = new double[history.observations()];
    double[] ratios = new double[volumes.length];
    int place = -1;
    for (int i = 0; i < volumes.length; i++) {
      double position = history.period(i).position();
      // Most periods follow the one before, which saves the search.
      boolean follows =
          place >= -1 && place + 1 < positions.size() && positions.get(place + 1) == position;
      place = follows ? place + 1 : Collections.binarySearch(positions, position);
      double index = place >= 0 ? values.get(place) : unseen(position, -place - 1);
      volumes[i] = history.volume(i) * index;
      ratios[i] = history.ratio(i) / index;
    }
    return history.with(volumes, ratios);
  }

  /** A later period gets the forecast, and an earlier one the index that follows it. */
  private double unseen(double position, int following) {
    double time = clock.time(position);
    return following == positions.size()
        ? forecast(time)
        : values.get(following) * Math.exp(trend * (time - clock.time(positions.get(following))));
  }

  private double forecast(double time) {
    return time == 1 || trend == 0 ? next : next * Math.exp(trend * (time - 1));
  }

  @Override
  public Price restore(Price price, History history, @Nullable Period period) {
    return price.scaled(forecast(clock.target(history.latest(), period)));
  }

  @Override
  public Adjustment scoring(Timeline scored) {
    return new PeriodIndex(clock.scoring(scored), positions, values, next, trend);
  }

  @Override
  public List<String> explainApply(History history) {
    List<String> lines = new ArrayList<>();
    if (positions.isEmpty()) {
      return lines;
    }
    History adjusted = apply(history);
    int first = Math.max(history.observations() - EXPLAINED, 0);
    if (first > 0) {
      lines.add(
          "the index is taken out of "
              + Display.count(first, "earlier period")
              + " as it is out of these:");
    }
    for (int i = first; i < history.observations(); i++) {
      String index = Display.of(adjusted.volume(i) / history.volume(i));
      lines.add(
          "period %s at index 1: ratio = %s / %s = %s, volume = %s × %s = %s"
              .formatted(
                  history.period(i).label(),
                  Display.of(history.ratio(i)),
                  index,
                  Display.of(adjusted.ratio(i)),
                  Display.of(history.volume(i)),
                  index,
                  Display.of(adjusted.volume(i))));
    }
    return lines;
  }

  @Override
  public List<String> explainRestore(double premium, History history) {
    double index = forecast(clock.target(history.latest(), null));
    return positions.isEmpty()
        ? List.of()
        : List.of(
            "premium at the next period's index = %s × %s = %s"
                .formatted(Display.of(premium), Display.of(index), Display.of(premium * index)));
  }
}
