package org.sparkcredibility.model;

import org.sparkcredibility.model.time.Period;

/**
 * Parallel arrays with an entry for each observation. Many histories may each take a stretch of the
 * same arrays, so that reading a portfolio copies nothing.
 *
 * @param ratios the measure that a method sees
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and copying is the cost to avoid.
public record Observations(Period[] periods, double[] volumes, double[] ratios, Measures others) {}
