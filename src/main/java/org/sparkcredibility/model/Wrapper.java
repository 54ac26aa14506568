package org.sparkcredibility.model;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.exhibit.TableRow;

/**
 * A method that runs another on adjusted histories; see {@link Step#under}. It is like the inner
 * method in all that it does not override.
 */
public interface Wrapper extends Method {
  /** The effects that can be taken out around a method. */
  enum Kind {
    INDEX,
    RATING_FACTORS
  }

  Method inner();

  /** Stops the job if the method refuses this wrapper, naming the key that asked for it. */
  static void requireAccepted(Method method, String name, Kind kind, String key) {
    method
        .refusal(kind)
        .ifPresent(
            reason -> {
              throw new InvalidJobException(
                  "%s does not go with %s: %s.".formatted(key, name, reason));
            });
  }

  @Override
  default Needs needs() {
    return inner().needs();
  }

  @Override
  default Optional<String> refusal(Kind kind) {
    return inner().refusal(kind);
  }

  @Override
  default double levelAskedFor(TableRow parameters) {
    return inner().levelAskedFor(parameters);
  }

  @Override
  default boolean worksWithoutExperience() {
    return inner().worksWithoutExperience();
  }

  @Override
  default boolean fitsIndex() {
    return inner().fitsIndex();
  }

  @Override
  default @Nullable Double collectivePremium(TableRow parameters) {
    return inner().collectivePremium(parameters);
  }

  @Override
  default TableRow afterPricing(ToDoubleFunction<String> average) {
    return inner().afterPricing(average);
  }

  @Override
  default List<Solution> reviseTogether(List<Solution> segments) {
    return inner().reviseTogether(segments);
  }
}
