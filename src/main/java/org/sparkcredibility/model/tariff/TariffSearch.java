package org.sparkcredibility.model.tariff;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.numerics.AndersonMixing;
import org.sparkcredibility.numerics.SemidefiniteCholesky;

/**
 * Finds the point at which a tariff's score and variance equations all hold. Each pass gives one
 * damped Newton step and new variances, and Anderson mixing speeds up their alternation.
 */
final class TariffSearch {
  private static final int MOST_PASSES = 60;
  private static final int MOST_RESTARTS = 5;
  private static final int PASSES_WITHOUT_CONTRACTS = 6;
  private static final double TOLERANCE = 1e-7;

  /** Beyond this step, the equations are too far from linear for mixing. */
  private static final double NEAR = 0.2;

  /** Segments whose sums have fewer bytes need not take turns. */
  private static final long SMALL_SUMS = 8192;

  private final TariffSettings settings;
  private final FactorsSeen survey;
  private final List<SlotTotals> totals;
  private final Design design;
  private final Coefficients coefficients;
  private final Recoveries recoveries;
  private final double typicalWeight;
  private final TariffVariances variances;
  private final AndersonMixing mixing = new AndersonMixing();

  /** The design's logarithms and, last, {@code log(1 + k typicalWeight)} for the contracts' k. */
  private double[] point;

  private double[] previous = new double[0];
  private double[] previousScore = new double[0];
  private double previousSize = Double.POSITIVE_INFINITY;
  private boolean withContracts;
  private int passes;
  private int restarts;

  /**
   * Where the search ended.
   *
   * @param varianceRatios for each of the design's blocks, what its penalty last returned
   * @param errors the standard errors of the logs, for the slots before those with a variance
   * @param highestLog see {@link ContractRows#highestLog}
   * @param weights for each slot, the sum of {@code volume mean^(2 - p)}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Found(
      Design design,
      Coefficients coefficients,
      Recoveries recoveries,
      double[] logs,
      double dispersion,
      double contractRatio,
      double[] varianceRatios,
      double[] weights,
      double[] errors,
      double highestLog,
      boolean converged) {}

  TariffSearch(TariffSettings settings, FactorsSeen survey, List<ValuesSeen.Result> terms) {
    this.settings = settings;
    this.survey = survey;
    this.totals = terms.stream().map(ValuesSeen.Result::totals).toList();
    this.design =
        Design.of(
            terms.stream().map(ValuesSeen.Result::term).toList(),
            new VariancePower(settings.power()));
    this.coefficients = new Coefficients(design, totals);
    this.recoveries = new Recoveries(design);
    this.typicalWeight =
        survey.loss
            / (double) survey.contracts
            * design.power().lossWeight(survey.loss / survey.volume);
    this.variances = new TariffVariances(settings, survey, coefficients, typicalWeight);
    this.point = origin();
  }

  private double[] origin() {
    double[] origin = new double[design.size() + 1];
    origin[0] = Math.log(survey.loss / survey.manualLoss);
    return origin;
  }

  /** The passes of the search, and then whatever follows from its result. */
  Step start(Function<Found, Step> then) {
    ScoreSums.Trial trial =
        new ScoreSums.Trial(
            design,
            point,
            recoveries.slots(),
            contractRatio(),
            typicalWeight,
            settings.inVolume() ? variances.weightOfKnownUnit() : 0,
            settings.estimation().needsSecondObservation());
    return Step.summarise(
        design.bytesOfSums() < SMALL_SUMS ? 0 : design.bytesOfSums(),
        () -> new ScoreSums(trial),
        sums -> {
          if (overflows(sums) && (previous.length == 0 || passes >= MOST_PASSES)) {
            // Not an error, since one small segment must not stop the others.
            return new Step.TooThin(
                "the tariff's rates overflow, as they do when all losses lie at one end of a numeric factor, or a factor or the manual rate has extreme values");
          }
          return advance(sums).map(then).orElseGet(() -> start(then));
        });
  }

  private static boolean overflows(ScoreSums sums) {
    return !Double.isFinite(
        sums.curvature.lower[0] + sums.score[0] + sums.withinSquares + sums.pearsonSquares);
  }

  private double contractRatio() {
    return Math.expm1(point[design.size()]) / typicalWeight;
  }

  private Optional<Found> advance(ScoreSums sums) {
    if (++passes == 1) {
      coefficients.dropRedundant(sums.curvature);
    }
    if (overflows(sums)) {
      return retreat();
    }
    if (restarts < MOST_RESTARTS && passes < MOST_PASSES && recoveries.find(sums, point)) {
      return restart();
    }
    double dispersion = variances.dispersion(sums);
    double[] ratios = penalise(sums, dispersion);
    if (passes < MOST_PASSES && hasOvershot(sums.score)) {
      return retreat();
    }
    NewtonStep newton = NewtonStep.solve(design, sums.score, sums.curvature, coefficients.fixed());
    double[] step = damped(newton.step(), sums.score);
    // The contracts get their variance last, or they would absorb the credible factors'
    // differences.
    withContracts |=
        coefficients.count() == design.size()
            || largest(step) < NEAR
            || passes == PASSES_WITHOUT_CONTRACTS;
    if (withContracts) {
      step[design.size()] =
          Math.log1p(variances.contractRatio(sums, dispersion) * typicalWeight)
              - point[design.size()];
    }
    double size = largest(step);
    if (size < TOLERANCE || passes >= MOST_PASSES) {
      mixing.forget();
      point = size < NEAR ? mixing.next(point, step) : point;
      // A coefficient that tends to infinity loses its curvature, so its step of 0 proves nothing.
      boolean lost =
          IntStream.range(0, design.dense())
              .anyMatch(slot -> newton.factor().isLeftOut(slot) && !coefficients.fixed()[slot]);
      return Optional.of(
          found(sums, newton.factor(), dispersion, ratios, size < TOLERANCE && !lost));
    }
    if (size > NEAR || size > 2 * previousSize) {
      mixing.forget();
    }
    previous = point;
    previousScore = sums.score;
    previousSize = size;
    point = mixing.next(point, step);
    point[design.size()] = Math.max(point[design.size()], 0);
    return Optional.empty();
  }

  /** Adds every term's penalty to the sums, and returns the variances over the dispersion. */
  private double[] penalise(ScoreSums sums, double dispersion) {
    double halfLoss =
        survey.positiveLoss
            / (double) survey.rowsWithLoss
            / 2
            * design.power().lossWeight(survey.loss / survey.volume);
    double[] ratios = new double[totals.size()];
    for (int t = 0; t < ratios.length; t++) {
      Design.Block block = design.blocks().get(t);
      ratios[t] =
          block
              .term()
              .penalise(
                  new TermPass(
                      sums,
                      point,
                      block.offset(),
                      totals.get(t),
                      design.power(),
                      dispersion,
                      halfLoss));
    }
    return ratios;
  }

  /**
   * Keeps the standard errors but not the curvature, which is too large to hold for all segments.
   */
  private Found found(
      ScoreSums sums,
      SemidefiniteCholesky curvature,
      double dispersion,
      double[] ratios,
      boolean converged) {
    for (int t = 0; t < ratios.length; t++) {
      if (ratios[t] == 0) {
        Arrays.fill(point, design.blocks().get(t).offset(), design.blocks().get(t).end(), 0);
      }
    }
    double[] errors = new double[coefficients.count()];
    Arrays.setAll(errors, slot -> Math.sqrt(dispersion * curvature.inverseDiagonal(slot)));
    return new Found(
        design,
        coefficients,
        recoveries,
        point,
        dispersion,
        contractRatio(),
        ratios,
        sums.weight,
        errors,
        sums.highestLog,
        converged);
  }

  /** Whether the quasi-likelihood now falls along the last move far more steeply than it rose. */
  private boolean hasOvershot(double[] score) {
    double before = 0;
    double after = 0;
    double farthest = 0;
    for (int slot = 0; slot < previousScore.length; slot++) {
      double move = point[slot] - previous[slot];
      before += previousScore[slot] * move;
      after += score[slot] * move;
      // The penalties change from pass to pass, so a credible level says little about the last
      // step.
      farthest = slot < coefficients.count() ? Math.max(farthest, Math.abs(move)) : farthest;
    }
    return farthest > 1 && after < -3 * Math.abs(before);
  }

  /** Starts again, because leaving out more recoveries has changed the equations. */
  private Optional<Found> restart() {
    point = origin();
    previousScore = new double[0];
    withContracts = false;
    passes = 1;
    restarts++;
    mixing.forget();
    return Optional.empty();
  }

  /** Goes back to a third of the last move. */
  private Optional<Found> retreat() {
    double[] tried = point;
    point = new double[tried.length];
    Arrays.setAll(point, i -> previous[i] + (tried[i] - previous[i]) / 3);
    mixing.forget();
    return Optional.empty();
  }

  /**
   * Shortens a level's step s to log(1 + |s|), which is exact when one Poisson level rises. If that
   * no longer points uphill, the whole step is scaled down instead.
   */
  private double[] damped(double[] full, double[] score) {
    double[] step = Arrays.copyOf(full, point.length);
    for (Design.Block block : design.blocks(RatingTerm::hasLevels)) {
      for (int slot = block.offset(); slot < block.end(); slot++) {
        step[slot] = Math.copySign(Math.log1p(Math.abs(full[slot])), full[slot]);
      }
    }
    if (IntStream.range(0, full.length).mapToDouble(slot -> step[slot] * score[slot]).sum() < 0) {
      double scale = Math.min(1, 1 / largest(full));
      Arrays.setAll(step, slot -> slot < full.length ? full[slot] * scale : 0);
    }
    return step;
  }

  private static double largest(double[] step) {
    return Arrays.stream(step).map(Math::abs).max().orElse(0);
  }
}
