package org.sparkcredibility.model.method.bayes;

/** The distribution of one unit of volume, given the contract's parameter. */
public enum Likelihood {
  POISSON,
  EXPONENTIAL,
  GAMMA,
  NORMAL,
  BERNOULLI,
  BINOMIAL,
  GEOMETRIC,
  NEGATIVE_BINOMIAL,
  /** The single-parameter Pareto, for which the tail index is estimated and not the mean. */
  PARETO
}
