package org.sparkcredibility.model.manual;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a row of one segment pays without experience: a sum of products, each a base rate times
 * looked-up relativities. Without any product there is no price.
 */
public record Manual(List<Product> products) {
  public static final Manual NO_PRICE = new Manual(List.of());

  /**
   * One term of the sum. Every constant is in its base rate.
   *
   * @param name empty unless the model has parts
   */
  public record Product(String name, double baseRate, List<Rating> ratings) {}

  /**
   * The look-ups of one part of a product, which multiply.
   *
   * @param fallback replaces them all if the first one that gives no price {@link LookUp#fallsBack}
   * @param ceiling the highest product of them, without a manual rate, that has a price
   */
  public record Rating(
      String part, List<LookUp> lookUps, @Nullable Double fallback, @Nullable Double ceiling) {}

  /** The manual that charges every row alike. */
  public static Manual flat(@Nullable Double premium) {
    return premium == null ? NO_PRICE : new Manual(List.of(new Product("", premium, List.of())));
  }

  public Manual times(double factor) {
    return new Manual(
        products.stream()
            .map(own -> new Product(own.name, own.baseRate * factor, own.ratings))
            .toList());
  }

  public Stream<LookUp> lookUps() {
    return products.stream()
        .flatMap(product -> product.ratings.stream())
        .flatMap(rating -> rating.lookUps.stream());
  }
}
