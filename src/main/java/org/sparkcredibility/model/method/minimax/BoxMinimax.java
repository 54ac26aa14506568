package org.sparkcredibility.model.method.minimax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.estimation.BetweenEstimator;
import org.sparkcredibility.model.estimation.Box;
import org.sparkcredibility.model.estimation.Estimation;
import org.sparkcredibility.model.estimation.EstimationSettings;
import org.sparkcredibility.model.estimation.Interval;
import org.sparkcredibility.model.estimation.Intervals;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.estimation.StructureFit;
import org.sparkcredibility.model.estimation.WithinEstimator;
import org.sparkcredibility.model.time.Timeline;

/**
 * The minimax premium over a box for (mu, v, w). The sides that are neither stated nor known are
 * confidence intervals that hold jointly.
 *
 * @param intervals null when the whole box is stated
 */
record BoxMinimax(Box stated, Estimation estimation, @Nullable Intervals intervals)
    implements Method {
  static final Setting<Interval> MEAN = new Setting<>("minimax.box.mean", BoxMinimax::toRange);
  static final Setting<Interval> WITHIN =
      new Setting<>("minimax.box.within", BoxMinimax::toPositiveRange);
  static final Setting<Interval> BETWEEN =
      new Setting<>("minimax.box.between", BoxMinimax::toPositiveRange);

  static BoxMinimax of(Settings settings) {
    Box box =
        new Box(
            settings.find(MEAN).orElse(null),
            settings.find(WITHIN).orElse(null),
            settings.find(BETWEEN).orElse(null));
    if (box.missing() == 0) {
      return new BoxMinimax(
          box, Estimation.of(BetweenEstimator.UNBIASED, WithinEstimator.POOLED), null);
    }
    Estimation estimation = EstimationSettings.read(settings);
    Box known = Intervals.known(estimation);
    Box stated = box.orElse(known);
    if (box.missing() + known.missing() - stated.missing() != 3) {
      throw new InvalidJobException(
          "A parameter has both a range in model.minimax.box and a value in model.known; give only one of them.");
    }
    if (stated.missing() == 0) {
      return new BoxMinimax(stated, estimation, null);
    }
    Intervals.Kind kind = settings.get(Intervals.METHOD);
    boolean poisson = estimation.knownWithin() == null && !estimation.needsSecondObservation();
    // Normal theory has no interval for the variances of Poisson counts.
    if (poisson && kind == Intervals.Kind.NORMAL) {
      kind = Intervals.Kind.JACKKNIFE;
    }
    return new BoxMinimax(
        stated, estimation, new Intervals(kind, settings.get(Intervals.LEVEL), stated.missing()));
  }

  /** Reads {@code [lower, upper]}, or one number for both. */
  static Interval toRange(Object given) {
    List<Double> ends = Setting.toNumbers(given);
    if (ends.isEmpty() || ends.size() > 2) {
      throw new IllegalArgumentException("a range: [lower, upper]");
    }
    double upper = ends.get(ends.size() - 1);
    if (ends.get(0) > upper) {
      throw new IllegalArgumentException(
          "[lower, upper] with lower at most upper; as it stands the set of structures is empty");
    }
    return new Interval(ends.get(0), upper);
  }

  static Interval toPositiveRange(Object given) {
    Interval range = toRange(given);
    if (range.lower() < 0) {
      throw new IllegalArgumentException("a range of numbers that are at least 0");
    }
    return range;
  }

  @Override
  public Step start(Timeline timeline) {
    if (intervals == null) {
      return solve(stated, List.of());
    }
    return intervals.pass(
        estimation,
        (fit, found) -> {
          List<String> warnings = new ArrayList<>(found.warnings());
          if (stated.within() == null) {
            warnings.addAll(fit.withinWarnings());
          }
          return solve(stated.orElse(found.box()), warnings);
        });
  }

  private Step solve(Box box, List<String> warnings) {
    if (box.mean() == null || box.within() == null || box.between() == null) {
      if (intervals != null && intervals.kind() == Intervals.Kind.ZAGORAC) {
        throw new InvalidDataException(
            "The minimax box cannot be estimated. " + String.join(" ", warnings));
      }
      return new Step.TooThin("it has too few contracts for the jackknife to estimate a box");
    }
    BoxFormula formula =
        new BoxFormula(
            new Structure(box.mean().middle(), box.within().upper(), box.between().upper()),
            box.mean().halfWidth());
    return Solution.of(formula, StructureFit.cells(formula.worst()).with(Intervals.cells(box)))
        .withWarnings(warnings);
  }

  @Override
  public boolean worksWithoutExperience() {
    return intervals == null;
  }

  @Override
  public Class<? extends PremiumFormula> formulaType() {
    return BoxFormula.class;
  }

  @Override
  public Presentation presentation() {
    return Presentation.of(List.of(), List.of(Minimax.WORST_CASE))
        .showing(Map.of(), intervals == null ? segment -> List.of() : intervals::exhibits);
  }
}
