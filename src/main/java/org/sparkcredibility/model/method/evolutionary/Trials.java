package org.sparkcredibility.model.method.evolutionary;

import java.io.Serializable;
import java.util.List;

/**
 * The parameters at which one pass evaluates the likelihood.
 *
 * @param centre the known collective mean, or a guess of it; the points' own means are not used
 * @param scale a typical variance of a ratio, above 0
 */
record Trials(List<Drift> points, double centre, double scale) implements Serializable {}
