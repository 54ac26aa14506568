package org.sparkcredibility.method.buhlmannstraub;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sparkcredibility.history.Timeline;
import org.sparkcredibility.method.Exhibit;
import org.sparkcredibility.method.Field;
import org.sparkcredibility.method.Method;
import org.sparkcredibility.method.PremiumFormula;
import org.sparkcredibility.method.Setting;
import org.sparkcredibility.method.Settings;
import org.sparkcredibility.method.Solution;
import org.sparkcredibility.method.Step;
import org.sparkcredibility.method.Units;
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
  public Step start(Timeline timeline) {
    return intervals.pass(
        estimation,
        (fit, found) ->
            Diagnostics.addTo(
                fit.solution(fit.formula(), Intervals.cells(found.box()))
                    .withWarnings(found.warnings())
                    .withWarnings(Intervals.outside(fit.structure(), found.box())),
                fit.estimate().heterogeneity()));
  }

  @Override
  public boolean pricesFromTotals() {
    return true;
  }

  @Override
  public boolean worksWithoutExperience() {
    return estimation.isAllKnown();
  }

  @Override
  public Class<? extends PremiumFormula> formulaType() {
    return CredibilityFormula.class;
  }

  @Override
  public List<Field> parameterFields() {
    return List.of(Field.number("k", Units.WEIGHT));
  }

  @Override
  public Map<String, List<Field>> tables() {
    return Diagnostics.TABLES;
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    return Stream.concat(
            intervals.exhibits(segment).stream(), Diagnostics.exhibits(segment).stream())
        .toList();
  }
}
