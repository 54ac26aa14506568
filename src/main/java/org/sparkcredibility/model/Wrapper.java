package org.sparkcredibility.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.TableRow;

/**
 * A method that runs another on adjusted histories; see {@link Step#under}. It is like the inner
 * method in all that it does not override, and adds columns, tables and exhibits to that one's.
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

  /** They come before the inner method's; see {@link Price#withExtrasInFront}. */
  default List<Field> ownPremiumFields() {
    return List.of();
  }

  default List<Field> ownParameterFields() {
    return List.of();
  }

  default Map<String, List<Field>> ownTables() {
    return Map.of();
  }

  default List<Exhibit> ownExhibits(Solution segment) {
    return List.of();
  }

  @Override
  default List<Field> premiumFields() {
    return Stream.concat(ownPremiumFields().stream(), inner().premiumFields().stream()).toList();
  }

  @Override
  default List<Field> parameterFields() {
    return Stream.concat(inner().parameterFields().stream(), ownParameterFields().stream())
        .toList();
  }

  @Override
  default Map<String, List<Field>> tables() {
    Map<String, List<Field>> all = new LinkedHashMap<>(inner().tables());
    all.putAll(ownTables());
    return all;
  }

  @Override
  default List<Exhibit> exhibits(Solution segment) {
    return Stream.concat(ownExhibits(segment).stream(), inner().exhibits(segment).stream())
        .toList();
  }

  @Override
  default Units units() {
    return inner().units();
  }

  @Override
  default List<Field> structureFields() {
    return inner().structureFields();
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
  default String explainVariances() {
    return inner().explainVariances();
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
