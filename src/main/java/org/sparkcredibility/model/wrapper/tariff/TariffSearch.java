package org.sparkcredibility.model.wrapper.tariff;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.numerics.AndersonMixing;

/**
 * Finds the point at which a tariff's score and variance equations all hold. Each pass gives one
 * damped Newton step and new variances, and Anderson mixing speeds up their alternation.
 */
final class TariffSearch {
  private static final int MOST_PASSES = 60;

  private static final int MOST_RESTARTS = 5;
  private static final int PASSES_WITHOUT_CONTRACTS = 6;
  private static final double TOLERANCE = 1e-7;

  /** The last step is still taken, and variances are far less certain than this. */
  private static final double JOINT_TOLERANCE = 1e-5;

  /** Each pass solves for the terms' variances to this share of the last step. */
  private static final double INNER = 0.01;

  /** Beyond this step, the equations are too far from linear for mixing. */
  private static final double NEAR = 0.2;

  /** Segments whose sums have fewer bytes need not take turns. */
  private static final long SMALL_SUMS = 8192;

  private final TariffSettings settings;
  private final FactorsSeen survey;
  private final Penalties penalties;
  private final Design design;
  private final Coefficients coefficients;
  private final Recoveries recoveries;
  private final double typicalWeight;
  private final double tolerance;
  private final TariffVariances variances;
  private final AndersonMixing mixing = new AndersonMixing();

  /** The design's logarithms and, last, {@code log(1 + k typicalWeight)} for the contracts' k. */
  private double[] point;

  private double[] previous = new double[0];
  private double[] previousScore = new double[0];
  private double previousSize = Double.POSITIVE_INFINITY;
  private boolean withContracts;

  /** The share of the contracts' degrees of freedom that the other terms leave them. */
  private double kept = 1;

  /** How far the search has moved since a pass measured that share. */
  private double movedSinceOverlap = Double.POSITIVE_INFINITY;

  private double contractStep;
  private double relaxation = 1;
  private int passes;
  private int restarts;

  /**
   * Where the search ended.
   *
   * @param varianceRatios for each of the design's blocks, its variance over the dispersion, or NaN
   * @param freedoms for each block, its degrees of freedom
   * @param chiSquares for each block, Wald's statistic against having no effect
   * @param errors the standard errors of the logs of the dense slots
   * @param contractMean see {@link ContractWeights#mean}
   * @param highestLog see {@link ContractRows#highestLog}
   * @param weights for each slot, the sum of {@code volume mean^(2 - p)}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Found(
      ScoreSums.Trial trial,
      Coefficients coefficients,
      Recoveries recoveries,
      double dispersion,
      double[] varianceRatios,
      double[] freedoms,
      double[] chiSquares,
      double[] weights,
      double[] errors,
      double contractMean,
      double highestLog,
      boolean converged) {
    Design design() {
      return trial.design();
    }

    double[] logs() {
      return trial.logs();
    }

    /** The variance of the design's block t; NaN if it has none. */
    double variance(int t) {
      return varianceRatios[t] * dispersion;
    }

    double contractVariance() {
      return trial.contractRatio() * dispersion;
    }
  }

  /** Starts from an earlier fit of some of the terms, if there is one. */
  TariffSearch(
      TariffSettings settings,
      FactorsSeen survey,
      List<ValuesSeen.Result> terms,
      @Nullable Found earlier) {
    this.settings = settings;
    this.survey = survey;
    List<SlotTotals> totals = terms.stream().map(ValuesSeen.Result::totals).toList();
    this.design =
        Design.of(
            terms.stream().map(ValuesSeen.Result::term).toList(),
            new VariancePower(settings.power(), settings.joint()),
            settings.joint() && survey.changing);
    this.coefficients = new Coefficients(design, totals);
    this.recoveries = new Recoveries(design);
    this.typicalWeight =
        survey.loss
            / (double) survey.contracts
            * design.power().lossWeight(survey.loss / survey.volume);
    this.variances = new TariffVariances(settings, survey, coefficients, typicalWeight);
    double halfLoss =
        survey.positiveLoss
            / (double) survey.rowsWithLoss
            / 2
            * design.power().lossWeight(survey.loss / survey.volume);
    this.penalties = new Penalties(design, totals, settings.joint(), halfLoss);

    this.tolerance =
        settings.joint() && coefficients.count() < design.size() ? JOINT_TOLERANCE : TOLERANCE;
    this.point = origin();
    if (earlier != null && earlier.converged()) {
      resume(earlier);
    }
  }

  private void resume(Found earlier) {
    List<RatingTerm> terms = design.blocks().stream().map(Design.Block::term).toList();
    for (int t = 0; t < earlier.design().blocks().size(); t++) {
      Design.Block block = earlier.design().blocks().get(t);
      int now = terms.indexOf(block.term());
      System.arraycopy(
          earlier.logs(), block.offset(), point, design.blocks().get(now).offset(), block.size());
      penalties.ratios[now] = earlier.varianceRatios()[t];
    }
    point[0] = earlier.logs()[0];
    point[design.size()] = earlier.logs()[earlier.design().size()];
  }

  private double[] origin() {
    double[] origin = new double[design.size() + 1];
    origin[0] = Math.log(survey.loss / survey.manualLoss);
    return origin;
  }

  /**
   * The passes of the search, and then what follows from its result or from rates that overflow.
   */
  Step start(Function<Found, Step> then, Supplier<Step> ifOverflowing) {
    ScoreSums.Trial trial = trial();
    long bytes = design.bytesOfSums() * (trial.withOverlap() ? 2 : 1);
    return Step.summarise(
        bytes < SMALL_SUMS ? 0 : bytes,
        () -> new ScoreSums(trial),
        sums -> {
          if (overflows(sums) && (previous.length == 0 || passes >= MOST_PASSES)) {
            return ifOverflowing.get();
          }
          return advance(sums).map(then).orElseGet(() -> start(then, ifOverflowing));
        });
  }

  private ScoreSums.Trial trial() {
    return new ScoreSums.Trial(
        design,
        point,
        recoveries.slots(),
        contractRatio(),
        typicalWeight,
        settings.inVolume() ? variances.weightOfKnownUnit() : 0,
        settings.joint() && variances.estimatesContracts(),
        settings.estimation().needsSecondObservation(),
        withContracts && isOverlapStale());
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
    double dispersion =
        variances.dispersion(sums, settings.joint() ? Arrays.stream(penalties.freedoms).sum() : 0);
    double[] ratios = penalties.ratios.clone();
    Penalties.Solved solved =
        penalties.solve(
            sums,
            point,
            coefficients.fixed(),
            dispersion,
            passes,
            Math.max(tolerance, INNER * Math.min(previousSize, 1)) / 2);
    if (passes < MOST_PASSES && hasOvershot(solved.score())) {
      System.arraycopy(ratios, 0, penalties.ratios, 0, ratios.length);
      return retreat();
    }
    NewtonStep newton = solved.newton();
    double[] step = damped(newton.step(), solved.score());
    Covariance covariance =
        sums.overlap == null ? null : measureOverlap(sums, sums.overlap, solved);
    // The contracts get their variance last, or they would absorb the credible factors'
    // differences.
    withContracts |=
        coefficients.count() == design.size()
            || largest(step) < NEAR
            || contractRatio() > 0
            || passes == PASSES_WITHOUT_CONTRACTS;
    if (withContracts) {
      step[design.size()] =
          Math.log1p(variances.contractRatio(sums, dispersion, kept, passes) * typicalWeight)
              - point[design.size()];
    }
    // The contracts' variance is not final before a pass has measured their overlap.
    boolean provisional = isOverlapStale();
    double size = Math.max(largest(step), Math.max(solved.change(), provisional ? tolerance : 0));
    if (size < tolerance || passes >= MOST_PASSES) {
      mixing.forget();
      point = size < NEAR ? mixing.next(point, step) : point;
      // A coefficient that tends to infinity loses its curvature, so its step of 0 proves nothing.
      boolean lost =
          IntStream.range(0, design.dense())
              .anyMatch(slot -> newton.factor().isLeftOut(slot) && !coefficients.fixed()[slot]);
      return Optional.of(
          found(
              sums,
              covariance != null ? covariance : solved.covariance().get(),
              dispersion,
              size < tolerance && !lost));
    }

    relaxContracts(step);
    if (size > NEAR || size > 2 * previousSize) {
      mixing.forget();
    }
    previous = point;
    previousScore = solved.score();
    previousSize = size;
    point = mixing.next(point, step);
    point[design.size()] = Math.max(point[design.size()], 0);
    movedSinceOverlap += Math.max(size, MathArrays.distanceInf(point, previous));
    return Optional.empty();
  }

  /**
   * The contracts' variance and a thin factor's can overshoot each other, so a swing is shortened.
   */
  private void relaxContracts(double[] step) {
    double full = step[design.size()];
    if (settings.joint()
        && full * contractStep < 0
        && Math.abs(full) > Math.max(NEAR, Math.abs(contractStep) / 2)) {
      relaxation /= 2;
      mixing.forget();
    }
    contractStep = full;
    step[design.size()] *= relaxation;
  }

  private Covariance measureOverlap(ScoreSums sums, Curvature overlap, Penalties.Solved solved) {
    Covariance covariance = solved.covariance().get();

    kept = 1 - covariance.trace(overlap) / sums.contracts.credibility();
    movedSinceOverlap = 0;
    return covariance;
  }

  /**
   * Whether {@link #kept} may be off by more than the tolerance. Measuring it doubles a pass's
   * work, and it hardly moves where the contracts far outnumber the slots.
   */
  private boolean isOverlapStale() {
    double sensitivity = Math.max(1 - kept, design.size() / (double) survey.contracts);
    return settings.joint()
        && variances.estimatesContracts()
        && movedSinceOverlap > Math.min(NEAR, tolerance / sensitivity);
  }

  /** Keeps only a few figures of the covariance, which is too large to hold for all segments. */
  private Found found(ScoreSums sums, Covariance covariance, double dispersion, boolean converged) {
    penalties.finish(point);
    point[design.size()] = Math.max(point[design.size()], 0);
    double[] errors = new double[design.dense()];
    Arrays.setAll(errors, slot -> Math.sqrt(dispersion * covariance.variance(slot)));
    double[] freedoms = penalties.freedoms.clone();
    double[] chiSquares = new double[freedoms.length];
    for (int t = 0; t < freedoms.length; t++) {
      Design.Block block = design.blocks().get(t);
      chiSquares[t] = covariance.wald(block, point) / dispersion;
      if (!block.term().hasVariance()) {
        freedoms[t] =
            (double)
                IntStream.range(block.offset(), block.end())
                    .filter(slot -> !coefficients.fixed()[slot])
                    .count();
      }
    }
    return new Found(
        trial(),
        coefficients,
        recoveries,
        dispersion,
        penalties.ratios,
        freedoms,
        chiSquares,
        sums.weight,
        errors,
        sums.contracts.mean(),
        sums.highestLog,
        converged);
  }

  /** Whether the quasi-likelihood now falls along the last move far more steeply than it rose. */
  private boolean hasOvershot(double[] score) {
    double before = 0;
    double after = 0;
    double farthest = 0;
    int smoothEnd =
        design.blocks(Design::canBeSparse).stream()
            .mapToInt(Design.Block::offset)
            .min()
            .orElse(design.size());
    for (int slot = 0; slot < previousScore.length; slot++) {
      double move = point[slot] - previous[slot];
      before += previousScore[slot] * move;
      after += score[slot] * move;
      // The penalties change from pass to pass, so a credible level says little about the last
      // step.
      farthest = slot < smoothEnd ? Math.max(farthest, Math.abs(move)) : farthest;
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
    movedSinceOverlap = Double.POSITIVE_INFINITY;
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
    for (Design.Block block : design.blocks(term -> term.hasLevels() || term.hasVariance())) {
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
