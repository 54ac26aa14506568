package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.wrapper.tariff.term.FactorsSeen;
import org.sparkcredibility.model.wrapper.tariff.term.ValuesSeen;
import org.sparkcredibility.text.Display;

/**
 * Finds variances that have run away, as they can above the variance power 1 or where the
 * dispersion is estimated: a level that follows its own losses makes the noise look smaller, and so
 * gets still more credibility. The search may converge all the same.
 *
 * @param terms for each of the design's blocks
 */
public record Runaways(
    SearchSettings settings, FactorsSeen survey, List<ValuesSeen.Result> terms, Estimate found) {

  /** A larger variance must rest on enough losses. */
  private static final double LARGE_VARIANCE = 2;

  /** How many losses are enough for a degree of freedom, where most rows have none. */
  private static final double LOSSES_PER_FREEDOM = 5;

  private static final double NOISELESS = 1e-5;

  /** From this {@link #noise} on, large losses may be chance. */
  private static final double NOISY = 0.25;

  /** Up to this variance, separate and joint estimates differ too little to matter. */
  private static final double SMALL_VARIANCE = 0.1;

  /**
   * A separate estimate has run away if it is this multiple of the joint one, and adds {@link
   * #MORE_CREDIBILITY}.
   */
  private static final double INFLATED = 2;

  private static final double MORE_CREDIBILITY = 0.15;

  /**
   * The contracts' variance has run away if it leaves their losses at this multiple of the tariff.
   */
  private static final double HIGHEST_MEAN = 1.5;

  private static final String USE_JOINT =
      " So the prices have the status not-converged. Set model.tariff.variances = joint.";

  /** Goes on with a warning for each, after a joint fit for comparison if one is needed. */
  public Step check(Function<List<String>, Step> then) {
    boolean bounded = settings.power() == 1 && !settings.estimation().needsSecondObservation();
    List<String> warnings =
        bounded
            ? List.of()
            : Stream.of(unsupported(), withoutNoise(), ofContracts())
                .flatMap(some -> some)
                .toList();
    if (settings.joint()
        || settings.power() == 1
        || !found.converged()
        || !warnings.isEmpty()
        || suspects().findAny().isEmpty()) {
      return then.apply(warnings);
    }
    return new TariffSearch(settings.withJointVariances(), survey, terms, null)
        .start(
            joint ->
                then.apply(
                    suspects()
                        .filter(t -> isInflated(t, joint))
                        .mapToObj(
                            t ->
                                "The variance of %s has run away, to %s against a joint estimate of %s."
                                        .formatted(
                                            name(t),
                                            Display.of(found.variance(t)),
                                            Display.of(joint.variance(t)))
                                    + USE_JOINT)
                        .toList()),
            () -> then.apply(warnings));
  }

  /** The squared coefficient of variation of an average row. */
  private double noise() {
    return found.dispersion() * (double) survey.rows / found.weights()[0];
  }

  private double freedom() {
    return 1 + Arrays.stream(found.freedoms()).sum();
  }

  /**
   * Whether the losses are too few for the terms, or so heavy-tailed that they weigh as too few.
   */
  private boolean restsOnFewLosses() {

    return (double) survey.rowsWithLoss
            < Math.min(LOSSES_PER_FREEDOM * freedom(), (double) survey.rows / 2)
        || (noise() > NOISY
            && survey.positiveLoss * survey.positiveLoss < freedom() * survey.squaredLoss);
  }

  /**
   * Terms that are shrunk can end up following every row, since then no noise is left to shrink
   * them for.
   */
  private Stream<String> withoutNoise() {
    boolean shrunk =
        found.contractVariance() > 0
            || Arrays.stream(found.varianceRatios()).anyMatch(ratio -> ratio > 0);
    boolean followsRows =
        shrunk && freedom() + found.contractFreedom() > (double) survey.rows - 0.5;
    // The noise is measured between a contract's observations, and the terms can use those up too.
    long withinDegrees = survey.observations - survey.contracts;
    boolean followsPeriods =
        withinDegrees > 0 && (double) withinDegrees < freedom() && noise() < NOISELESS;
    return settings.joint()
            && settings.estimation().needsSecondObservation()
            && (followsRows || followsPeriods)
        ? Stream.of(
            "The tariff follows each of its %s exactly, so it cannot tell noise from risk, and the prices have the status not-converged. Use fewer terms, or state model.known.within-variance."
                .formatted(Display.count(survey.rows, "row")))
        : Stream.empty();
  }

  private Stream<String> unsupported() {
    return IntStream.range(0, terms.size())
        .filter(t -> estimated(t) > LARGE_VARIANCE && restsOnFewLosses())
        .mapToObj(
            t ->
                "The variance of %s has run away, to %s on a few large losses. So the prices have the status not-converged. Use fewer terms, or fit claim counts and sizes as parts."
                    .formatted(name(t), Display.of(found.variance(t))));
  }

  private Stream<String> ofContracts() {
    return !settings.joint()
            && settings.power() > 1
            && settings.estimation().needsSecondContract()
            && found.contractMean() > HIGHEST_MEAN
        ? Stream.of(
            "The contracts' variance has run away, to %s, and leaves their losses at %s times the tariff."
                    .formatted(
                        Display.of(found.contractVariance()), Display.of(found.contractMean()))
                + USE_JOINT)
        : Stream.empty();
  }

  /** The terms whose separate estimate is worth a comparison. */
  private IntStream suspects() {
    return IntStream.range(0, terms.size())
        .filter(t -> terms.get(t).term().hasCredibleLevels() && estimated(t) > SMALL_VARIANCE);
  }

  private boolean isInflated(int t, Estimate joint) {
    return found.variance(t) > INFLATED * joint.variance(t)
        && credibility(found, t) > credibility(joint, t) + MORE_CREDIBILITY;
  }

  /** The credibility of a term's level of average weight. */
  private static double credibility(Estimate fit, int t) {
    Design.Block block = fit.design().blocks().get(t);
    double weight =
        Arrays.stream(fit.weights(), block.offset(), block.end())
            .filter(own -> own > 0)
            .average()
            .orElse(0);
    return 1 - 1 / (1 + fit.varianceRatios()[t] * weight);
  }

  /** A term's variance; NaN if it has none, or the job states it. */
  private double estimated(int t) {
    return terms.get(t).selection().variance() == null ? found.variance(t) : Double.NaN;
  }

  private String name(int t) {
    return terms.get(t).term().name();
  }
}
