package org.sparkcredibility.run.renewal;

import java.io.Serializable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Setting;

/**
 * How an indicated rate becomes the one that is charged. A current rate of NaN is none.
 *
 * @param change the overall change to reach; null for the indicated total
 */
public record RenewalRules(
    double loading,
    @Nullable Double maxIncrease,
    @Nullable Double maxDecrease,
    @Nullable Double minimumRate,
    @Nullable Double change,
    boolean rebalance)
    implements Serializable {
  public static final RenewalRules NONE = new RenewalRules(1, null, null, null, null, true);

  /** What can hold a rate away from the one that is indicated. */
  public enum Limit {
    MAX_INCREASE,
    MAX_DECREASE,
    MINIMUM_RATE;

    private final String word = Setting.word(this);

    /** As jobs and results spell it. */
    public String word() {
      return word;
    }
  }

  public RenewalRules {
    require("loading", loading, "above 0", value -> value > 0);
    require("max-increase", maxIncrease, "at least 0, such as 0.2 for 20%", value -> value >= 0);
    require(
        "max-decrease",
        maxDecrease,
        "from 0 to 1, such as 0.1 for 10%",
        value -> value >= 0 && value <= 1);
    require("minimum-rate", minimumRate, "at least 0", value -> value >= 0);
    require("change", change, "above -1, such as 0.05 for 5%", value -> value > -1);
    if (change != null && !rebalance) {
      throw new InvalidJobException(
          "renewal.change is reached by rebalancing; set it or renewal.rebalance = false, not both.");
    }
  }

  private static void require(
      String key,
      @Nullable Double value,
      String wording,
      java.util.function.DoublePredicate condition) {
    if (value != null && !(Double.isFinite(value) && condition.test(value))) {
      throw new InvalidJobException(
          "renewal.%s is %s, but must be %s.".formatted(key, value, wording));
    }
  }

  public boolean needCurrentRates() {
    return maxIncrease != null || maxDecrease != null || change != null;
  }

  /** Whether a row's premium counts toward the total that is to be reached. */
  boolean counts(double current) {
    return change == null || !Double.isNaN(current);
  }

  double lowest(double current) {
    return Math.max(decreased(current), minimum());
  }

  /** The minimum wins over the limit on increases. */
  double highest(double current) {
    return Math.max(increased(current), minimum());
  }

  private double decreased(double current) {
    return maxDecrease == null || Double.isNaN(current) ? 0 : current * (1 - maxDecrease);
  }

  private double increased(double current) {
    return maxIncrease == null || Double.isNaN(current)
        ? Double.POSITIVE_INFINITY
        : current * (1 + maxIncrease);
  }

  private double minimum() {
    return minimumRate == null ? 0 : minimumRate;
  }

  /** Takes the indicated rate times the off-balance factor. */
  public double rate(double wanted, double current) {
    return Math.min(Math.max(wanted, lowest(current)), highest(current));
  }

  /** The limit that decides {@link #rate}, if one does. */
  public @Nullable Limit binding(double wanted, double current) {
    double cut = Math.min(Math.max(wanted, decreased(current)), increased(current));
    if (cut < minimum()) {
      return Limit.MINIMUM_RATE;
    }
    return cut == wanted ? null : cut < wanted ? Limit.MAX_INCREASE : Limit.MAX_DECREASE;
  }

  /** The keys of the limits that are set, for a message. */
  String limitKeys() {
    return Stream.of(
            maxIncrease == null ? "" : "renewal.max-increase",
            maxDecrease == null ? "" : "renewal.max-decrease",
            minimumRate == null ? "" : "renewal.minimum-rate")
        .filter(key -> !key.isEmpty())
        .collect(Collectors.joining(" and "));
  }
}
