package org.sparkcredibility.model;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The totals of priced contracts. Volumes, losses and premiums are of those with a premium. */
public final class PricedTotals implements Mergeable<PricedTotals> {
  private long contracts;
  private long withoutExperience;
  private double volume;
  private double loss;
  private double premium;
  private double onObserved;
  private double credibility;
  private final List<PriceColumn> columns;
  private final double[] ofColumns;
  private final Map<String, Long> statuses = new TreeMap<>();

  public PricedTotals(List<PriceColumn> columns) {
    this.columns = columns;
    this.ofColumns = new double[columns.size()];
  }

  public void add(History history, Price price) {
    add(history, price, average -> history.volume() * average);
  }

  /**
   * Adds a contract. The function turns its premium into the amount that its experience would have
   * brought in.
   */
  public void add(History history, Price price, DoubleUnaryOperator onObservedVolumes) {
    contracts++;
    withoutExperience += history.observations() == 0 ? 1 : 0;
    if (!price.isOk()) {
      statuses.merge(price.status(), 1L, Long::sum);
    }
    if (price.premium() == null) {
      return;
    }
    volume += history.volume();
    loss += history.volume() * history.mean();
    premium += history.volume() * price.premium();
    onObserved += onObservedVolumes.applyAsDouble(price.premium());
    credibility += history.volume() * amount(price.credibility());
    for (int i = 0; i < ofColumns.length; i++) {
      ofColumns[i] += history.volume() * amount(columns.get(i).valueIn(price));
    }
  }

  private static double amount(@Nullable Object cell) {
    return cell instanceof Number number ? number.doubleValue() : Boolean.TRUE.equals(cell) ? 1 : 0;
  }

  @Override
  public void merge(PricedTotals other) {
    contracts += other.contracts;
    withoutExperience += other.withoutExperience;
    volume += other.volume;
    loss += other.loss;
    premium += other.premium;
    onObserved += other.onObserved;
    credibility += other.credibility;
    Arrays.setAll(ofColumns, i -> ofColumns[i] + other.ofColumns[i]);
    other.statuses.forEach((status, count) -> statuses.merge(status, count, Long::sum));
  }

  public long contracts() {
    return contracts;
  }

  public long withoutExperience() {
    return withoutExperience;
  }

  public double volume() {
    return volume;
  }

  public double loss() {
    return loss;
  }

  /**
   * What the premiums would have brought in on the observed volumes, each row at its own rating
   * factors.
   */
  public double premium() {
    return onObserved;
  }

  /** The volume-weighted mean credibility; 0 without volume. */
  public double credibility() {
    return volume == 0 ? 0 : credibility / volume;
  }

  /** Premium over loss; null without loss. */
  public @Nullable Double balance() {
    return loss == 0 ? null : onObserved / loss;
  }

  /**
   * The volume-weighted mean of the column mean, premium or one of the method's own. A flag counts
   * as 1 or 0, and null as 0.
   */
  public double average(String column) {
    return switch (column) {
          case "mean" -> loss;
          case PriceColumn.PREMIUM -> premium;
          default -> ofColumns[columns.stream().map(PriceColumn::name).toList().indexOf(column)];
        }
        / volume;
  }

  /** How many contracts have each status but ok. */
  public Map<String, Long> statuses() {
    return Collections.unmodifiableMap(statuses);
  }
}
