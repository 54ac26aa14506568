package org.sparkcredibility.run.renewal;

import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.Source;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.validation.Mapping;

/**
 * A renewal book, opened, with the block {@code renewal} that describes it.
 *
 * @param past the renewal of the stored result that is priced from, if it had one
 */
public record Book(Source source, Mapping table, Settings settings, @Nullable PastRenewal past) {
  private static final String OFF_BALANCE = "off-balance";

  /** Refuses what can be told without reading a row, so that a long fit does not end in it. */
  public Book {
    if (RenewalRules.read(settings).needCurrentRates()
        && !table.has(Role.CURRENT_RATE)
        && !table.has(Role.CURRENT_PREMIUM)) {
      throw new InvalidJobException(
          "renewal.change and the limits on change need renewal.columns.current-rate or renewal.columns.current-premium.");
    }
    if (takesStoredFactors(settings) && past == null) {
      throw new InvalidJobException(
          "renewal.off-balance = stored needs score.model to be a result that has rates. Give the factor as a number, or leave the key out to solve for it.");
    }
  }

  /** Refuses a wrong value in a block {@code renewal}. */
  public static void check(Settings renewal) {
    RenewalRules.read(renewal);
    statedFactor(renewal);
  }

  public static boolean takesStoredFactors(Settings renewal) {
    return "stored".equals(renewal.value(OFF_BALANCE));
  }

  /**
   * The off-balance factor that the job gives as a number; null if the factors are stored ones, or
   * to be solved for.
   */
  static @Nullable Double statedFactor(Settings renewal) {
    return takesStoredFactors(renewal) || !renewal.has(OFF_BALANCE)
        ? null
        : renewal.number(OFF_BALANCE, "stored, or a number above 0", factor -> factor > 0);
  }

  RenewalRules rules() {
    return RenewalRules.read(settings);
  }

  /** Whether the off-balance factors are applied as they are given, and not solved for. */
  boolean hasGivenFactors() {
    return settings.has(OFF_BALANCE);
  }

  /**
   * A segment's off-balance factor, if it is given; a stored result has none for a segment that its
   * book lacked.
   */
  @Nullable OffBalance givenFactor(Segment segment) {
    Double stated = statedFactor(settings);
    if (stated != null) {
      return OffBalance.of(stated);
    }
    return past == null || !hasGivenFactors() ? null : past.offBalances().get(segment);
  }
}
