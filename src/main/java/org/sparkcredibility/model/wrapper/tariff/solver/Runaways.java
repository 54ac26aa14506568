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

  /** Where most rows have no loss, a larger variance needs {@link #LOSSES_PER_FREEDOM}. */
  private static final double LARGE_VARIANCE = 2;

  private static final double LOSSES_PER_FREEDOM = 5;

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
        bounded ? List.of() : Stream.concat(unsupported(), ofContracts()).toList();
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

  private Stream<String> unsupported() {
    double freedom = 1 + Arrays.stream(found.freedoms()).sum();
    boolean sparse =
        (double) survey.rowsWithLoss
            < Math.min(LOSSES_PER_FREEDOM * freedom, (double) survey.rows / 2);
    return IntStream.range(0, terms.size())
        .filter(t -> sparse && found.variance(t) > LARGE_VARIANCE)
        .mapToObj(
            t ->
                "The variance of %s has run away, to %s on only %s with a loss. So the prices have the status not-converged. Use fewer terms, or fit claim counts and sizes as parts."
                    .formatted(
                        name(t),
                        Display.of(found.variance(t)),
                        Display.count(survey.rowsWithLoss, "row")));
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
        .filter(t -> terms.get(t).term().hasCredibleLevels() && found.variance(t) > SMALL_VARIANCE);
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

  private String name(int t) {
    return terms.get(t).term().name();
  }
}
