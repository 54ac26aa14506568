package org.sparkcredibility.run.fit;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.model.Price;

/** The totals of priced contracts. Volumes, losses and premiums are of those with a premium. */
public final class PricedTotals implements Mergeable<PricedTotals> {
  private long contracts;
  private long withoutExperience;
  private double volume;
  private double loss;
  private double premium;
  private double credibility;
  private final double[] extras;
  private final Map<String, Long> statuses = new TreeMap<>();

  PricedTotals(int extraColumns) {
    this.extras = new double[extraColumns];
  }

  void add(History history, Price price) {
    contracts++;
    withoutExperience += history.observations() == 0 ? 1 : 0;
    if (!price.status().equals(Price.OK)) {
      statuses.merge(price.status(), 1L, Long::sum);
    }
    if (price.premium() == null) {
      return;
    }
    volume += history.volume();
    loss += history.volume() * history.mean();
    premium += history.volume() * price.premium();
    credibility += history.volume() * amount(price.credibility());
    for (int i = 0; i < price.extras().size(); i++) {
      extras[i] += history.volume() * amount(price.extras().get(i));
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
    credibility += other.credibility;
    for (int i = 0; i < extras.length; i++) {
      extras[i] += other.extras[i];
    }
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

  /** What the premiums would have brought in on the observed volumes. */
  public double premium() {
    return premium;
  }

  /** The volume-weighted mean credibility; 0 without volume. */
  public double credibility() {
    return volume == 0 ? 0 : credibility / volume;
  }

  /** Premium over loss; null without loss. */
  public @Nullable Double balance() {
    return loss == 0 ? null : premium / loss;
  }

  double extra(int column) {
    return extras[column];
  }

  /** How many contracts have each status but ok. */
  public Map<String, Long> statuses() {
    return Collections.unmodifiableMap(statuses);
  }
}
