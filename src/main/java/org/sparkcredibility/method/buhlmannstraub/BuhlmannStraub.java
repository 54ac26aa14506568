package org.sparkcredibility.method.buhlmannstraub;

import java.util.List;
import java.util.Map;
import org.sparkcredibility.method.Cells;
import org.sparkcredibility.method.Field;
import org.sparkcredibility.method.Method;
import org.sparkcredibility.method.Setting;
import org.sparkcredibility.method.Settings;
import org.sparkcredibility.method.Step;
import org.sparkcredibility.method.Tariff;
import org.sparkcredibility.theory.Estimation;

/** Bühlmann and Straub's premium, with the estimators of Dubey and Gisler (1981). */
public record BuhlmannStraub(Estimation estimation) implements Method {
  public static final List<Setting<?>> SETTINGS = EstimationSettings.and(List.of());

  public static BuhlmannStraub of(Settings settings) {
    return new BuhlmannStraub(EstimationSettings.read(settings));
  }

  @Override
  public Step start() {
    return StructureFit.pass(
        estimation,
        fit ->
            Diagnostics.addTo(
                fit.solution(fit.tariff(), Cells.EMPTY), fit.estimate().heterogeneity()));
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
