package org.sparkcredibility.model;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What one contract, or one row of it, is charged per unit of volume.
 *
 * @param status {@link #OK} or a short word; a null premium needs one that says why
 * @param tariffRate what the tariff or manual rate gives without experience; null without either
 * @param experienceFactor the premium over the tariff rate
 * @param parts the price of each part by its name, if the model has parts
 * @param figures the values of the method's own columns
 */
public record Price(
    @Nullable Double credibility,
    @Nullable Double premium,
    @Nullable Double standardError,
    String status,
    @Nullable Double tariffRate,
    @Nullable Double experienceFactor,
    Map<String, Price> parts,
    Figures figures)
    implements Serializable {
  public static final String OK = "ok";

  /** The status of a segment whose fit did not converge, and of each of its prices. */
  public static final String NOT_CONVERGED = "not-converged";

  /** The status of a price that rests on too little experience to be trusted. */
  public static final String TOO_THIN = "too-thin";

  public static final String NEGATIVE = "negative";

  /** A value, or null, for each of a method's own columns. */
  public record Figures(List<Field> fields, List<@Nullable Object> values) implements Serializable {
    static final Figures NONE = new Figures(List.of(), List.of());

    /** The value of a column; null if the price has none. */
    public @Nullable Object get(String column) {
      for (int i = 0; i < fields.size(); i++) {
        if (fields.get(i).name().equals(column)) {
          return values.get(i);
        }
      }
      return null;
    }
  }

  public Price(@Nullable Double credibility, @Nullable Double premium, String status) {
    this(credibility, premium, null, status, null, null, Map.of(), Figures.NONE);
  }

  public static Price of(double credibility, double premium) {
    return new Price(credibility, premium, OK);
  }

  /** The price of a contract that has no premium. */
  public static Price none(String status) {
    return new Price(null, null, status);
  }

  public boolean isOk() {
    return status.equals(OK);
  }

  /** Takes on a doubt. A price that is doubted never becomes {@link #OK} again. */
  public Price withStatus(String word) {
    return word.equals(OK)
        ? this
        : new Price(
            credibility,
            premium,
            standardError,
            word,
            tariffRate,
            experienceFactor,
            parts,
            figures);
  }

  /** Marks a premium below 0, unless the price has another doubt already. */
  public Price markedIfNegative() {
    return isOk() && premium != null && premium < 0 ? withStatus(NEGATIVE) : this;
  }

  public Price withStandardError(double value) {
    return new Price(
        credibility, premium, value, status, tariffRate, experienceFactor, parts, figures);
  }

  public Price withTariff(@Nullable Double rate, @Nullable Double factor) {
    return new Price(credibility, premium, standardError, status, rate, factor, parts, figures);
  }

  public Price withParts(Map<String, Price> byName) {
    return new Price(
        credibility, premium, standardError, status, tariffRate, experienceFactor, byName, figures);
  }

  public Price withFigures(List<Field> fields, @Nullable Object... values) {
    return new Price(
        credibility,
        premium,
        standardError,
        status,
        tariffRate,
        experienceFactor,
        parts,
        new Figures(fields, Arrays.asList(values)));
  }

  /** The premium and its standard error times a positive factor. */
  public Price scaled(double factor) {
    return new Price(
        credibility,
        premium == null ? null : premium * factor,
        standardError == null ? null : standardError * factor,
        status,
        tariffRate,
        experienceFactor,
        parts,
        figures);
  }

  /** The price of a part; one without a premium if this price has no such part. */
  public Price part(String name) {
    Price own = parts.get(name);
    return own == null ? none(status) : own;
  }

  /** Whether none of the price's numbers is NaN or infinite. */
  public boolean isFinite() {
    boolean finite =
        isFinite(premium)
            && isFinite(credibility)
            && isFinite(standardError)
            && isFinite(tariffRate)
            && isFinite(experienceFactor);
    for (int i = 0; i < figures.values().size(); i++) {
      finite &= isFinite(figures.values().get(i));
    }
    return finite && (parts.isEmpty() || parts.values().stream().allMatch(part -> part.isFinite()));
  }

  private static boolean isFinite(@Nullable Object value) {
    return !(value instanceof Double number) || Double.isFinite(number);
  }
}
