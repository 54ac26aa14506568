package org.sparkcredibility.model;

import java.io.Serializable;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.time.Timeline;

/**
 * One way to price, with its settings. It sees a segment at a time and knows nothing of Spark.
 *
 * <p>Data that the method cannot take is counted in a {@link Summary} and refused on the driver,
 * with an {@link org.sparkcredibility.InvalidDataException} that says how much and shows some.
 */
public interface Method extends Serializable {
  /**
   * The first step, which is the same for every segment.
   *
   * @param timeline the periods that the fit may see, in any segment
   */
  Step start(Timeline timeline);

  /** The record that this method's formulae are stored as, with its type arguments if it nests. */
  Type formulaType();

  Presentation presentation();

  /**
   * The steps that must see all rows at once, before any segment or fold is fitted. They end in a
   * {@link Step.Settled}, which differs from this method only in how it fits.
   */
  default Step settle() {
    return new Step.Settled(this);
  }

  default Needs needs() {
    return Needs.RATIOS;
  }

  /**
   * Whether the method reads the columns of losses that it {@link #needs}, and not single claims
   * alone.
   */
  default boolean readsLossColumns() {
    return needs().claims() == Needs.Detail.NONE;
  }

  /** Refuses to price any losses twice, given the name of the job's own column of them. */
  default void requireApart(String ownLoss) {}

  /** The parts of the premium, if it has any. */
  default List<PartMeasure> parts() {
    return List.of();
  }

  /** Makes a history what the method rates, and what its premiums are compared with. */
  default View view() {
    return needs().claims() == Needs.Detail.NONE ? View.AS_IT_IS : History::byClaims;
  }

  /**
   * Whether the method fits in one pass and prices from a history's {@link History#ofTotals
   * totals}, so that the observations need not be cached.
   */
  default boolean pricesFromTotals() {
    return false;
  }

  /**
   * Why the method cannot run inside such a wrapper, if it cannot: "it fits a trend of its own".
   */
  default Optional<String> refusal(Wrapper.Kind kind) {
    return Optional.empty();
  }

  /** What a contract would pay without experience rating, from its segment's parameters. */
  default @Nullable Double collectivePremium(TableRow parameters) {
    return parameters.number("collective_mean");
  }

  /**
   * The factor between past losses and the premiums that a trend or index of the job's own choosing
   * explains.
   */
  default double levelAskedFor(TableRow parameters) {
    return 1;
  }

  /** The same method with these parameters in place of its estimates, if it can take them. */
  default Optional<Method> knowing(Structure structure) {
    return Optional.empty();
  }

  /**
   * Whether the method fits a level for each period, which a tariff around it must then leave to
   * it.
   */
  default boolean fitsIndex() {
    return false;
  }

  /** Whether the method can price a segment that has no experience at all. */
  default boolean worksWithoutExperience() {
    return false;
  }

  /**
   * The parameters that are known only once a segment is priced.
   *
   * @param average as {@link PricedTotals#average}
   */
  default TableRow afterPricing(ToDoubleFunction<String> average) {
    return TableRow.EMPTY;
  }

  /**
   * Revises the segments' parameters and tables in view of them all. Their order and formulae stay.
   */
  default List<Solution> reviseTogether(List<Solution> segments) {
    return segments;
  }
}
