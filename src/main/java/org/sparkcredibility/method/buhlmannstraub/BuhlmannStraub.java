package org.sparkcredibility.method.buhlmannstraub;

import java.util.List;
import java.util.Map;
import org.sparkcredibility.method.Field;
import org.sparkcredibility.method.Method;
import org.sparkcredibility.method.Setting;
import org.sparkcredibility.method.Settings;
import org.sparkcredibility.method.Step;
import org.sparkcredibility.method.Tariff;
import org.sparkcredibility.theory.Estimation;

/** Bühlmann and Straub's premium, with the estimators of Dubey and Gisler (1981). */
public record BuhlmannStraub(Estimation estimation, Intervals intervals) implements Method {
  public static final List<Setting<?>> SETTINGS =
      EstimationSettings.and(List.of(Intervals.METHOD, Intervals.LEVEL, Intervals.JOINT));

  public static BuhlmannStraub of(Settings settings) {
    Estimation estimation = EstimationSettings.read(settings);
    return new BuhlmannStraub(estimation, Intervals.read(settings, estimation));
  }

  @Override
  public Step start() {
    return intervals.pass(
        estimation,
        (fit, found) ->
            Diagnostics.addTo(
                fit.solution(fit.tariff(), Intervals.cells(found.box()))
                    .withWarnings(found.warnings()),
                fit.estimate().heterogeneity()));
  }

  @Override
  public boolean worksWithoutExperience() {
    return estimation.isAllKnown();
  }

  @Override
  public Class<? extends Tariff> tariffType() {
    return CredibilityTariff.class;
  }

  @Override
  public Map<String, List<Field>> tables() {
    return Diagnostics.TABLES;
  }
}
