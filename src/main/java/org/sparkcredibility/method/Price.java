package org.sparkcredibility.method;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one contract is charged per unit of volume.
 *
 * @param status {@link #OK} or a short word; a null premium needs one that says why
 * @param extras a value for each of {@link Method#premiumFields()}, or none at all
 */
public record Price(
    @Nullable Double credibility,
    @Nullable Double premium,
    @Nullable Double standardError,
    String status,
    List<@Nullable Object> extras)
    implements Serializable {

  public static final String OK = "ok";

  public static Price of(double credibility, double premium) {
    return new Price(credibility, premium, null, OK, List.of());
  }

  /** A contract that has no premium. */
  public static Price none(String status) {
    return new Price(null, null, null, status, List.of());
  }

  public Price withStandardError(double value) {
    return new Price(credibility, premium, value, status, extras);
  }

  public Price withStatus(String word) {
    return new Price(credibility, premium, standardError, word, extras);
  }

  public Price withExtras(@Nullable Object... values) {
    return new Price(credibility, premium, standardError, status, Arrays.asList(values));
  }
}
