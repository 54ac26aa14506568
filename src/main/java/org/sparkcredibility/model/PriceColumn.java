package org.sparkcredibility.model;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A column of {@code premiums/} that only some models have, and the figure of a {@link Price} that
 * it holds.
 *
 * @param part the part whose price has the figure; empty for the whole price
 */
public record PriceColumn(Field field, String part, String figure) implements Serializable {
  public static final String PREMIUM = "premium";
  public static final String CREDIBILITY = "credibility";
  public static final String TARIFF_RATE = "tariff_rate";
  public static final String EXPERIENCE_FACTOR = "experience_factor";

  public static final List<PriceColumn> OF_TARIFF =
      of(Field.numbers(TARIFF_RATE, EXPERIENCE_FACTOR));

  public static List<PriceColumn> of(List<Field> fields) {
    return fields.stream().map(field -> new PriceColumn(field, "", field.name())).toList();
  }

  public static PriceColumn ofPart(String part, String figure) {
    return new PriceColumn(Field.number(part + "_" + figure), part, figure);
  }

  public String name() {
    return field.name();
  }

  public @Nullable Object valueIn(Price whole) {
    Price price = part.isEmpty() ? whole : whole.part(part);
    return switch (figure) {
      case PREMIUM -> price.premium();
      case CREDIBILITY -> price.credibility();
      case TARIFF_RATE -> price.tariffRate();
      case EXPERIENCE_FACTOR -> price.experienceFactor();
      default -> price.figures().get(figure);
    };
  }

  /** Whether a quote needs the column. A method's own figures only describe a price. */
  public boolean isQuotedFrom() {
    return !part.isEmpty() || OF_TARIFF.contains(this);
  }

  /**
   * Rebuilds a price from the cells of a stored row, which are asked for by their columns' names.
   */
  public static Price stored(
      String status, List<PriceColumn> columns, Function<String, @Nullable Double> cells) {
    Map<String, Price> parts = new HashMap<>();
    for (PriceColumn column : columns) {
      if (!column.part.isEmpty()) {
        parts.computeIfAbsent(
            column.part, part -> stored(status, figure -> cells.apply(part + "_" + figure)));
      }
    }
    return stored(status, cells).withParts(parts);
  }

  private static Price stored(String status, Function<String, @Nullable Double> cells) {
    return new Price(cells.apply(CREDIBILITY), cells.apply(PREMIUM), status)
        .withTariff(cells.apply(TARIFF_RATE), cells.apply(EXPERIENCE_FACTOR));
  }
}
