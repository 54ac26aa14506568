package org.sparkcredibility.model.method.robust;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Units;
import org.sparkcredibility.model.estimation.Estimation;
import org.sparkcredibility.model.estimation.EstimationSettings;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.estimation.StructureFit;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.text.Notes;

/** Bühlmann-Straub with a cap on how far a premium may lie from one of its two means. */
public record RestrictedMinimax(Safeguard safeguard, ClippingPoint cap, Estimation estimation)
    implements Method {
  private static final Setting<Double> CONTAMINATION =
      Setting.number("contamination", "above 0 and below 1", share -> share > 0 && share < 1);
  public static final List<Setting<?>> SETTINGS = EstimationSettings.and(List.of(CONTAMINATION));

  public static RestrictedMinimax limitedTranslation(Settings settings) {
    return of(Safeguard.LIMITED_TRANSLATION, settings);
  }

  public static RestrictedMinimax boundedInfluence(Settings settings) {
    return of(Safeguard.BOUNDED_INFLUENCE, settings);
  }

  private static RestrictedMinimax of(Safeguard safeguard, Settings settings) {
    return new RestrictedMinimax(
        safeguard,
        ClippingPoint.forContamination(settings.get(CONTAMINATION)),
        EstimationSettings.read(settings));
  }

  @Override
  public Optional<Method> knowing(Structure structure) {
    return Optional.of(new RestrictedMinimax(safeguard, cap, estimation.knowing(structure)));
  }

  @Override
  public Step start(Timeline timeline) {
    return StructureFit.pass(
        estimation,
        fit ->
            fit.solution(
                    new CappedFormula(safeguard, cap, fit.structure()),
                    TableRow.EMPTY.with("cap", cap.k()))
                .withWarnings(warnings()));
  }

  private List<String> warnings() {
    return safeguard == Safeguard.LIMITED_TRANSLATION
        ? List.of()
        : List.of(
            Notes.of(
                "bounded-influence caps the premiums of truly bad risks along with those of unlucky"
                    + " ones, so the premiums need not add up to the losses: see balance and"
                    + " capped_volume_share among the parameters."));
  }

  @Override
  public boolean worksWithoutExperience() {
    return estimation.isAllKnown();
  }

  @Override
  public Class<? extends PremiumFormula> formulaType() {
    return CappedFormula.class;
  }

  @Override
  public TableRow afterPricing(ToDoubleFunction<String> average) {
    return TableRow.EMPTY.with("capped_volume_share", average.applyAsDouble("capped"));
  }

  @Override
  public Presentation presentation() {
    return Presentation.of(
        List.of(
            Field.number("cap", "standard deviations"),
            Field.number("capped_volume_share", Units.SHARE),
            Field.number("k", Units.WEIGHT)),
        CappedFormula.FIGURES);
  }
}
