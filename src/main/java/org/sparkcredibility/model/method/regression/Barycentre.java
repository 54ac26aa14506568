package org.sparkcredibility.model.method.regression;

import java.io.Serializable;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.time.Period;

/**
 * Time as the fit counts it: from the barycentre, in standard deviations, so that neither the
 * calendar's origin nor its unit costs digits.
 *
 * @param centre the barycentre, as a period's position
 * @param unit the volume-weighted standard deviation of the positions
 */
record Barycentre(Period.Kind kind, double centre, double unit) implements Serializable {
  /** Beyond so many standard deviations a period is more likely counted in another way. */
  private static final double DISTANT = 30;

  double time(double position) {
    return (position - centre) / unit;
  }

  static boolean isDistant(double time) {
    return Math.abs(time) > DISTANT;
  }

  /** A contract's weighted least squares on this axis. */
  OwnTrend fit(History history) {
    if (history.observations() == 0) {
      return new OwnTrend(0, 0, 0, 0, 0, 0);
    }
    double first = history.period(0).position();
    double offset = 0;
    for (int i = 0; i < history.observations(); i++) {
      offset += history.volume(i) * (history.period(i).position() - first);
    }
    offset /= history.volume();
    double spread = 0;
    double cross = 0;
    for (int i = 0; i < history.observations(); i++) {
      double time = history.period(i).position() - first - offset;
      spread += history.volume(i) * time * time;
      cross += history.volume(i) * time * (history.ratio(i) - history.mean());
    }
    double slope = spread > 0 ? cross / spread : 0;
    double residuals = 0;
    for (int i = 0; i < history.observations(); i++) {
      double time = history.period(i).position() - first - offset;
      double residual = history.ratio(i) - history.mean() - slope * time;
      residuals += history.volume(i) * residual * residual;
    }
    return new OwnTrend(
        history.volume(),
        (first - centre + offset) / unit,
        spread / (unit * unit),
        history.mean(),
        slope * unit,
        residuals);
  }

  /** What the fit's periods are, for a message: "quarters". */
  String plural() {
    return kind == Period.Kind.RANKED ? "numbered names" : Setting.word(kind) + "s";
  }
}
