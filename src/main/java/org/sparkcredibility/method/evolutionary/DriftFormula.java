package org.sparkcredibility.method.evolutionary;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sparkcredibility.history.History;
import org.sparkcredibility.history.Period;
import org.sparkcredibility.history.Timeline;
import org.sparkcredibility.method.Figures;
import org.sparkcredibility.method.PremiumFormula;
import org.sparkcredibility.method.Price;
import org.sparkcredibility.method.TimeAxis;
import org.sparkcredibility.theory.drift.Drift;
import org.sparkcredibility.theory.drift.KalmanFilter;

/** Charges the Kalman filter's prediction of a contract's true rate. */
public record DriftFormula(Drift drift, TimeAxis clock) implements PremiumFormula {
  /** So many periods of a contract are spelled out. */
  private static final int EXPLAINED = 12;

  @Override
  public Price price(History history) {
    return priceAt(history, clock.target(history, null));
  }

  @Override
  public Price price(History history, Period period) {
    return priceAt(history, clock.target(history, period));
  }

  private Price priceAt(History history, double target) {
    KalmanFilter filter = new KalmanFilter(drift);
    double now = history.periods() == 0 ? target : time(history, 0);
    for (int i = 0; i < history.periods(); i++) {
      double time = time(history, i);
      filter.advance(time - now);
      filter.observe(history.volume(i), history.ratio(i));
      now = time;
    }
    filter.advance(target - now);
    return Price.of(filter.credibility(), filter.premium())
        .withStandardError(Math.sqrt(filter.errorVariance()));
  }

  /** The sum, over a contract's periods, of the volume times its premium just after that period. */
  double filteredLoss(History history) {
    KalmanFilter filter = new KalmanFilter(drift);
    double sum = 0;
    for (int i = 0; i < history.periods(); i++) {
      filter.advance(i == 0 ? 0 : time(history, i) - time(history, i - 1));
      filter.observe(history.volume(i), history.ratio(i));
      sum += history.volume(i) * filter.premium();
    }
    return sum;
  }

  private double time(History history, int i) {
    return clock.time(history.period(i).position());
  }

  @Override
  public PremiumFormula scoring(Timeline scored) {
    return new DriftFormula(drift, clock.scoring(scored));
  }

  @Override
  public List<String> explain(History history) {
    double[] times = new double[history.periods()];
    double[] volumes = new double[times.length];
    Arrays.setAll(times, i -> time(history, i));
    Arrays.setAll(volumes, history::volume);
    double[] weights = drift.weights(times, volumes, clock.target(history, null));
    List<String> lines = new ArrayList<>();
    int first = Math.max(times.length - EXPLAINED, 0);
    double credibility = 0;
    double own = 0;
    for (int i = 0; i < times.length; i++) {
      credibility += weights[i];
      own += weights[i] * history.ratio(i);
      if (i == first - 1) {
        lines.add(
            "%s: weight %s in all, which gives %s"
                .formatted(
                    Figures.count(first, "earlier period"),
                    Figures.of(credibility),
                    Figures.of(own)));
      } else if (i >= first) {
        lines.add(
            "period %s: weight × ratio = %s × %s = %s"
                .formatted(
                    history.period(i).label(),
                    Figures.of(weights[i]),
                    Figures.of(history.ratio(i)),
                    Figures.of(weights[i] * history.ratio(i))));
      }
    }
    lines.add("credibility = sum of the weights = " + Figures.of(credibility));
    lines.add(
        "premium = %s + (1 - %s) × %s = %s"
            .formatted(
                Figures.of(own),
                Figures.of(credibility),
                Figures.of(drift.collectiveMean()),
                Figures.of(own + (1 - credibility) * drift.collectiveMean())));
    return lines;
  }
}
