package org.sparkcredibility.method.evolutionary;

import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.history.History;
import org.sparkcredibility.history.Timeline;
import org.sparkcredibility.method.AdjustedFormula;
import org.sparkcredibility.method.Exhibit;
import org.sparkcredibility.method.Field;
import org.sparkcredibility.method.Figures;
import org.sparkcredibility.method.Method;
import org.sparkcredibility.method.Setting;
import org.sparkcredibility.method.Settings;
import org.sparkcredibility.method.Solution;
import org.sparkcredibility.method.Step;
import org.sparkcredibility.method.Summary;
import org.sparkcredibility.method.SummaryPair;
import org.sparkcredibility.method.TableRow;
import org.sparkcredibility.method.Units;
import org.sparkcredibility.method.Wrapper;
import org.sparkcredibility.method.buhlmannstraub.EstimationSettings;
import org.sparkcredibility.method.buhlmannstraub.ExperienceSummary;
import org.sparkcredibility.method.buhlmannstraub.StructureFit;
import org.sparkcredibility.method.index.IndexRule;
import org.sparkcredibility.method.index.Indexed;
import org.sparkcredibility.theory.Estimation;
import org.sparkcredibility.theory.WithinEstimator;
import org.sparkcredibility.theory.drift.StatedDrift;

/**
 * Credibility for risks that change: it caps large ratios, takes out the period index, and runs a
 * Kalman filter, in which old periods count less. The caps come first, so that one large claim
 * moves neither the index nor the filter.
 *
 * @param cap in standard deviations; null for none
 * @param estimation of the Bühlmann-Straub fits behind the caps
 */
public record Evolutionary(
    @Nullable Double cap, Estimation estimation, @Nullable IndexRule index, StatedDrift stated)
    implements Wrapper {
  private static final int ROUNDS = 3;
  private static final String LOADING = "cap_loading";

  private static final Setting<Optional<Double>> CAP =
      new Setting<>("evolutionary.cap", 3, Evolutionary::toCap);
  private static final Setting<Double> PERSISTENCE =
      Setting.number("evolutionary.persistence", null, "from 0 to 1", rho -> rho >= 0 && rho <= 1);
  private static final Setting<Double> SHOCK =
      Setting.number("evolutionary.shock-variance", null, "at least 0", variance -> variance >= 0);
  public static final List<Setting<?>> SETTINGS =
      EstimationSettings.and(List.of(CAP, PERSISTENCE, SHOCK));

  public static Evolutionary of(Settings settings) {
    Estimation estimation = EstimationSettings.readAuxiliary(settings);
    return new Evolutionary(
        settings.get(CAP).orElse(null),
        estimation,
        IndexRule.read(settings, IndexRule.Kind.WALK).orElse(null),
        new StatedDrift(
            estimation.knownMean(),
            estimation.knownWithin(),
            estimation.knownBetween(),
            estimation.knownK(),
            settings.find(PERSISTENCE).orElse(null),
            settings.find(SHOCK).orElse(null)));
  }

  private static Optional<Double> toCap(Object given) {
    if (given.toString().equalsIgnoreCase("none")) {
      return Optional.empty();
    }
    String rule = "none, or a number of standard deviations above 0";
    double value;
    try {
      value = Setting.toNumber(given);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(rule, e);
    }
    if (value <= 0) {
      throw new IllegalArgumentException(rule);
    }
    return Optional.of(value);
  }

  @Override
  public Method inner() {
    return indexed(DriftFilter.UNFITTED);
  }

  private Method indexed(DriftFilter filter) {
    return index == null ? filter : new Indexed(filter, index);
  }

  @Override
  public Step start(Timeline timeline) {
    WithinEstimator within = estimation.within();
    return Step.<SummaryPair<ExperienceSummary, PanelShape>>summarise(
        () -> new SummaryPair<>(new ExperienceSummary(within), new PanelShape()),
        sums ->
            StructureFit.solve(
                estimation,
                sums.first().whole(),
                fit -> new Rounds(timeline, sums.second(), fit).start()));
  }

  /** One segment's rounds of capping, and what follows them. */
  private final class Rounds {
    private final Timeline timeline;
    private final PanelShape shape;
    private final StructureFit uncapped;

    Rounds(Timeline timeline, PanelShape shape, StructureFit uncapped) {
      this.timeline = timeline;
      this.shape = shape;
      this.uncapped = uncapped;
    }

    Step start() {
      if (cap != null) {
        return after(new Caps(cap, List.of(), 1), uncapped);
      }
      List<String> outliers = uncapped.outlierWarnings();
      return filter(uncapped)
          .andThen(solution -> loaded(solution, new Caps(0, List.of(), 1)).withWarnings(outliers));
    }

    private Step after(Caps earlier, StructureFit fit) {
      Caps caps = earlier.andRound(fit.structure());
      if (caps.rounds().size() < ROUNDS) {
        WithinEstimator within = estimation.within();
        return Step.summarise(
            () -> new CappedExperience(caps, new ExperienceSummary(within)),
            sums -> after(caps, StructureFit.of(estimation, sums.experience().whole())));
      }
      double loss = uncapped.experience().means().weighted(volume -> volume).sumAbout(0);
      return filter(fit)
          .beside(
              Loss::new,
              (rest, capped) -> rest.andThen(solution -> load(solution, caps, loss, capped.total)))
          .on(caps);
    }

    private Step filter(StructureFit rough) {
      return indexed(
              new DriftFilter(
                  () -> new DriftFit(stated, rough, shape, timeline).start(index != null)))
          .start(timeline);
    }
  }

  private static Solution load(Solution solution, Caps caps, double loss, double cappedLoss) {
    // The two sums differ in their last digits even if nothing is capped.
    if (loss - cappedLoss <= 1e-11 * Math.abs(loss)) {
      return loaded(solution, caps);
    }
    if (cappedLoss > 0) {
      return loaded(solution, caps.withLoading(loss / cappedLoss));
    }
    return loaded(solution, caps)
        .withWarnings(
            List.of(
                "The capped losses do not add up to more than 0, so no factor can put the losses above the caps back, and the premiums leave them out. Set model.evolutionary.cap = none."));
  }

  private static Solution loaded(Solution solution, Caps caps) {
    return solution
        .withFormula(new AdjustedFormula<>(caps, solution.formula()))
        .withParameters(TableRow.EMPTY.with(LOADING, caps.loading()));
  }

  @Override
  public Type formulaType() {
    return AdjustedFormula.type(Caps.class, inner().formulaType());
  }

  @Override
  public boolean worksWithoutExperience() {
    return estimation.isAllKnown();
  }

  @Override
  public List<Field> ownParameterFields() {
    return List.of(Field.number(LOADING, Units.FACTOR));
  }

  @Override
  public @Nullable Double collectivePremium(TableRow parameters) {
    Double premium = inner().collectivePremium(parameters);
    Double loading = parameters.number(LOADING);
    return premium == null || loading == null ? premium : Double.valueOf(premium * loading);
  }

  @Override
  public List<Exhibit> ownExhibits(Solution segment) {
    double loading = segment.parameters().required(LOADING);
    return loading == 1
        ? List.of()
        : List.of(
            new Exhibit.Remark(
                Exhibit.Place.PARAMETERS,
                "The parameters are those of the capped ratios. The caps cut off %s of the losses, which the cap loading spreads over all premiums."
                    .formatted(Figures.percent(1 - 1 / loading))));
  }

  private record CappedExperience(Caps caps, ExperienceSummary experience)
      implements Summary<CappedExperience> {
    @Override
    public void add(History history) {
      experience.add(caps.apply(history));
    }

    @Override
    public void merge(CappedExperience other) {
      experience.merge(other.experience);
    }
  }

  private static final class Loss implements Summary<Loss> {
    private static final long serialVersionUID = 1L;
    private double total;

    @Override
    public void add(History history) {
      total += history.volume() * history.mean();
    }

    @Override
    public void merge(Loss other) {
      total += other.total;
    }
  }
}
