package org.sparkcredibility.model.wrapper.index;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.Effect;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.TimeAxis;
import org.sparkcredibility.model.time.Timeline;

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
    implements Effect {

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
  public Effect scoring(Timeline scored) {
    return new PeriodIndex(clock.scoring(scored), positions, values, next, trend);
  }

  @Override
  public void explainApply(History history, Worksheet sheet) {
    if (positions.isEmpty()) {
      return;
    }
    History adjusted = apply(history);
    sheet.say(
        "The period index is taken out: each volume is multiplied by it, and each ratio divided.");
    sheet.periods(
        history,
        List.of(
            Worksheet.Figures.averaged("ratio", history::ratio, history::volume),
            Worksheet.Figures.single("index", i -> adjusted.volume(i) / history.volume(i)),
            Worksheet.Figures.summed("volume at index 1", adjusted::volume),
            Worksheet.Figures.averaged("ratio at index 1", adjusted::ratio, adjusted::volume)));
  }

  @Override
  public void explainRestore(double premium, History history, Worksheet sheet) {
    if (!positions.isEmpty()) {
      sheet.multiply(
          "premium at the next period's index",
          premium,
          forecast(clock.target(history.latest(), null)));
    }
  }
}
