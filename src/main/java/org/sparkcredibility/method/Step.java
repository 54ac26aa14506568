package org.sparkcredibility.method;

import java.io.Serializable;
import java.util.function.Function;

/**
 * What a method asks for next in one segment. Segments step together, so a fit takes as many passes
 * over the contracts as its longest chain of steps.
 */
public sealed interface Step permits Step.Summarise, Step.TooThin, Solution {

  /** Asks for a pass over the segment's contracts, and says how to go on from its sums. */
  static <S extends Summary<S>> Step summarise(Start<S> start, Function<S, Step> then) {
    return new Summarise<>(start, then);
  }

  /** Makes an empty summary. It travels to the executors with whatever it captures. */
  interface Start<S extends Summary<S>> extends Serializable {
    S empty();
  }

  /**
   * A pass over the contracts.
   *
   * @param then runs on the driver
   */
  record Summarise<S extends Summary<S>>(Start<S> start, Function<S, Step> then) implements Step {}

  /**
   * The segment cannot be fitted.
   *
   * @param reason completes "too thin to fit: ...", such as "it has only one contract"
   */
  record TooThin(String reason) implements Step {}
}
