/**
 * Credibility premiums from Spark Datasets. This package is the whole public API.
 *
 * <p>Describe the data as an {@link org.sparkcredibility.Experience}, choose a method with {@link
 * org.sparkcredibility.Credibility}, and read the premiums from the {@link
 * org.sparkcredibility.CredibilityModel} that it fits. {@link org.sparkcredibility.Backtest}
 * compares methods, and {@link org.sparkcredibility.Scorer} prices with a stored model. {@link
 * org.sparkcredibility.Job} runs a job file.
 *
 * <p>Nothing here stops the caller's session. Mistakes in the request are an {@link
 * org.sparkcredibility.InvalidJobException}; faults in the data an {@link
 * org.sparkcredibility.InvalidDataException}.
 */
package org.sparkcredibility;
