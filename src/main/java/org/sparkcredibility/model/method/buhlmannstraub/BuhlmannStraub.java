package org.sparkcredibility.model.method.buhlmannstraub;

import java.util.List;
import java.util.Optional;
import org.apache.commons.collections4.ListUtils;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Units;
import org.sparkcredibility.model.estimation.CredibilityFormula;
import org.sparkcredibility.model.estimation.Estimation;
import org.sparkcredibility.model.estimation.EstimationSettings;
import org.sparkcredibility.model.estimation.Intervals;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.time.Timeline;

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
  public Optional<Method> knowing(Structure structure) {
    return Optional.of(new BuhlmannStraub(estimation.knowing(structure), intervals));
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
  public Presentation presentation() {
    return Presentation.of(List.of(Field.number("k", Units.WEIGHT)), List.of())
        .showing(
            Diagnostics.TABLES,
            segment -> ListUtils.union(intervals.exhibits(segment), Diagnostics.exhibits(segment)));
  }
}
