package org.sparkcredibility.model;

import java.io.Serializable;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.Grid;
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

  default Needs needs() {
    return Needs.RATIOS;
  }

  /** What a message calls it, if that is not its name in the job. */
  default Optional<String> title() {
    return Optional.empty();
  }

  /** Whether it reads the columns of losses that it {@link #needs}, and not single claims alone. */
  default boolean readsLossColumns() {
    return needs().claims() == Needs.Detail.NONE;
  }

  /** Refuses to price any losses twice, given the name of the job's own column of them. */
  default void requireApart(String ownLoss) {}

  /** Makes a history what the method rates, and what its premiums are compared with. */
  default Step.View view() {
    return needs().claims() == Needs.Detail.NONE ? history -> history : History::byClaims;
  }

  /**
   * Whether it fits in one pass and prices from a history's {@link History#ofTotals totals}, so
   * that the observations need not be cached.
   */
  default boolean pricesFromTotals() {
    return false;
  }

  /** Why it cannot run inside such a wrapper, if it cannot: "it fits a trend of its own". */
  default Optional<String> refusal(Wrapper.Kind kind) {
    return Optional.empty();
  }

  /**
   * What the report shows of a segment beyond what it shows for every method. It is drawn from the
   * parameters and tables alone, since the formula may be a wrapper's. A stored model has no
   * tables, and a segment that is too thin has no parameters of the method either.
   */
  default List<Exhibit> exhibits(Solution segment) {
    return List.of();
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

  /** Whether it fits a level for each period, which a tariff around it must then leave to it. */
  default boolean fitsIndex() {
    return false;
  }

  /** Whether it can price a segment that has no experience at all. */
  default boolean worksWithoutExperience() {
    return false;
  }

  /** What its two variances mean, in a sentence or two for the report. */
  default String explainVariances() {
    return "The within variance is a contract's noise from period to period, per unit of volume. The"
        + " between variance is how much the contracts' true rates differ.";
  }

  /** Its own columns of {@code premiums/}. */
  default List<Field> premiumFields() {
    return List.of();
  }

  /** The few of those that a summary has room for. */
  default List<Field> leadingPremiumFields() {
    return premiumFields().stream().limit(2).toList();
  }

  /** What a summary shows of a segment below its parameters. */
  default Optional<Grid> overview(Solution segment) {
    return Optional.empty();
  }

  /** The place of {@code tariff_rate} among those; -1 without a tariff or manual rate. */
  default int tariffRateField() {
    return premiumFields().indexOf(Field.number("tariff_rate"));
  }

  /** Whether one of those columns moves with the premium, when that is trended on. */
  default boolean followsTrend(String column) {
    return column.equals("tariff_rate");
  }

  /** What its ratios and volumes are measured in. */
  default Units units() {
    return Units.OBSERVED;
  }

  /** The three parameters that every method has a column for. */
  default List<Field> structureFields() {
    return List.of(
        Field.number("collective_mean", Units.RATIO),
        Field.number("within_variance", Units.WITHIN),
        Field.number("between_variance", Units.SQUARED));
  }

  /**
   * Its own columns of {@code parameters/}. Every method also has collective_mean, within_variance
   * and between_variance, each with _lower and _upper, and fills those that apply.
   */
  default List<Field> parameterFields() {
    return List.of();
  }

  /** Its own tables, by folder name. The segment columns are put in front. */
  default Map<String, List<Field>> tables() {
    return Map.of();
  }

  /**
   * The parameters that are known only once a segment is priced.
   *
   * @param average the volume-weighted mean of mean, premium, or one of {@link #premiumFields()},
   *     where a flag counts as 1 or 0 and null as 0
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
