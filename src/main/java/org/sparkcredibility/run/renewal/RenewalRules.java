package org.sparkcredibility.run.renewal;

import java.io.Serializable;
import java.util.function.DoublePredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.text.Display;

/**
 * How an indicated rate becomes the one that is charged. A current rate of NaN is none.
 *
 * @param maxOffBalance how far from 1 the off-balance factor may be; null for any distance
 * @param change the overall change to reach; null for the indicated total
 */
public record RenewalRules(
    Expenses expenses,
    @Nullable Double maxIncrease,
    @Nullable Double maxDecrease,
    @Nullable Double minimumRate,
    @Nullable Double minimumPremium,
    @Nullable Double minFactor,
    @Nullable Double maxFactor,
    @Nullable Double change,
    boolean rebalance,
    @Nullable Double maxOffBalance)
    implements Serializable {

  /** What can hold a rate away from the one that is indicated. */
  public enum Limit {
    MAX_INCREASE,
    MAX_DECREASE,
    MINIMUM_RATE,
    MINIMUM_PREMIUM,
    MIN_FACTOR,
    MAX_FACTOR;

    private final String word = Setting.word(this);

    /** The limit as jobs and results spell it. */
    public String word() {
      return word;
    }
  }

  /** Reads the block {@code renewal}. */
  public static RenewalRules read(Settings renewal) {
    RenewalRules rules =
        new RenewalRules(
            Expenses.read(renewal),
            optional(
                renewal, "max-increase", "at least 0, such as 0.2 for 20%", share -> share >= 0),
            optional(
                renewal,
                "max-decrease",
                "from 0 to 1, such as 0.1 for 10%",
                share -> share >= 0 && share <= 1),
            optional(renewal, "minimum-rate", "at least 0", rate -> rate >= 0),
            optional(renewal, "minimum-premium", "at least 0", amount -> amount >= 0),
            optional(renewal, "min-factor", "at least 0, such as 0.7", factor -> factor >= 0),
            optional(renewal, "max-factor", "above 0, such as 1.5", factor -> factor > 0),
            optional(renewal, "change", "above -1, such as 0.05 for 5%", share -> share > -1),
            renewal.read("rebalance", Setting::toFlag),
            optional(
                renewal,
                "max-off-balance",
                "from 0 to 1, such as 0.1 for a factor from 0.9 to 1.1",
                share -> share >= 0 && share <= 1));
    if (rules.change != null && !rules.rebalance) {
      throw new InvalidJobException(
          "renewal.change is reached by rebalancing; set it or renewal.rebalance = false, not both.");
    }
    if (rules.minFactor != null && rules.maxFactor != null && rules.minFactor > rules.maxFactor) {
      throw new InvalidJobException("renewal.min-factor is above renewal.max-factor.");
    }
    return rules;
  }

  private static @Nullable Double optional(
      Settings renewal, String key, String wording, DoublePredicate condition) {
    return renewal.find(Setting.number(key, wording, condition)).orElse(null);
  }

  public boolean needCurrentRates() {
    return maxIncrease != null || maxDecrease != null || change != null;
  }

  /** Whether a row's premium counts toward the total that is to be reached. */
  boolean counts(double current) {
    return change == null || !Double.isNaN(current);
  }

  double lowest(double current, double volume) {
    return Math.max(decreased(current), minimum(volume));
  }

  /** The highest rate that a row may pay. The minimum wins over the limit on increases. */
  double highest(double current, double volume) {
    return Math.max(increased(current), minimum(volume));
  }

  private double decreased(double current) {
    return maxDecrease == null || Double.isNaN(current) ? 0 : current * (1 - maxDecrease);
  }

  double increased(double current) {
    return maxIncrease == null || Double.isNaN(current)
        ? Double.POSITIVE_INFINITY
        : current * (1 + maxIncrease);
  }

  /** No rate can bring in a minimum premium from a row without volume. */
  private double minimum(double volume) {
    return Math.max(
        minimumRate == null ? 0 : minimumRate,
        minimumPremium == null || volume == 0 ? 0 : minimumPremium / volume);
  }

  boolean limitsFactor() {
    return minFactor != null || maxFactor != null;
  }

  /** An experience factor within its limits. */
  double limited(double factor) {
    return Math.min(
        Math.max(factor, minFactor == null ? factor : minFactor),
        maxFactor == null ? Double.POSITIVE_INFINITY : maxFactor);
  }

  /** The rate that is charged, given the indicated rate times the off-balance factor. */
  public double rate(double wanted, double current, double volume) {
    return Math.min(Math.max(wanted, lowest(current, volume)), highest(current, volume));
  }

  /** The limit that decides {@link #rate}, if one does. */
  public @Nullable Limit binding(double wanted, double current, double volume) {
    double cut = Math.min(Math.max(wanted, decreased(current)), increased(current));
    if (cut < minimum(volume)) {
      return minimumRate != null && minimumRate >= minimum(volume)
          ? Limit.MINIMUM_RATE
          : Limit.MINIMUM_PREMIUM;
    }
    return cut == wanted ? null : cut < wanted ? Limit.MAX_INCREASE : Limit.MAX_DECREASE;
  }

  /** Writes out each limit that applies to a row. */
  void explainLimits(double current, double volume, Worksheet sheet) {
    if (maxDecrease != null && !Double.isNaN(current)) {
      sheet.multiply("lowest rate under max-decrease", current, 1 - maxDecrease);
    }
    if (maxIncrease != null && !Double.isNaN(current)) {
      sheet.multiply("highest rate under max-increase", current, 1 + maxIncrease);
    }
    if (minimumRate != null) {
      sheet.add("minimum-rate = " + Display.of(minimumRate));
    }
    if (minimumPremium != null && volume > 0) {
      sheet.add(
          "lowest rate under minimum-premium = %s / %s = %s"
              .formatted(
                  Display.of(minimumPremium),
                  Display.of(volume),
                  Display.of(minimumPremium / volume)));
    }
  }

  /** The keys of the limits that are set, for a message. */
  String limitKeys() {
    return Stream.of(
            maxIncrease == null ? "" : "renewal.max-increase",
            maxDecrease == null ? "" : "renewal.max-decrease",
            minimumRate == null ? "" : "renewal.minimum-rate",
            minimumPremium == null ? "" : "renewal.minimum-premium")
        .filter(key -> !key.isEmpty())
        .collect(Collectors.joining(" and "));
  }
}
