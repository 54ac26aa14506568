package org.sparkcredibility.portfolio.validation;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.time.PeriodLength;

/**
 * The layouts of the experience and of the claims, and how their rows are matched.
 *
 * @param claims null without a claims table
 * @param claimKeys the places in a packed key of the columns that the claims have too, ascending
 * @param periodLength the calendar period that each date counts as, if any
 * @param lossesByContract whether a method on ratios takes its losses from the claims
 */
public record Layout(
    TableLayout input,
    @Nullable TableLayout claims,
    List<Integer> claimKeys,
    @Nullable PeriodLength periodLength,
    boolean lossesByContract)
    implements Serializable {

  public Keys keys() {
    return input.keys();
  }

  public List<TableLayout> tables() {
    return claims == null ? List.of(input) : List.of(input, claims);
  }

  /** Whether each claim belongs to a period, not just to a contract. */
  public boolean claimsHavePeriods() {
    return claims != null && (claims.has(Role.PERIOD) || claims.has(Role.DATE));
  }

  /**
   * Whether each claim belongs to rated rows of its own: those of the policy term with its date.
   */
  public boolean claimsHaveTerms() {
    return claims != null && claims.has(Role.DATE) && input.hasFactors();
  }

  /**
   * Whether a contract's rows are one observation, since nothing says which of them a claim belongs
   * to.
   */
  public boolean mergesAllRows() {
    return !input.has(Role.PERIOD) && lossesByContract;
  }

  /** How many of the first packed key columns both tables have; these choose the bucket. */
  public int sharedKeys() {
    return claims == null
        ? input.keyCells().size()
        : (int) IntStream.range(0, claimKeys.size()).filter(i -> claimKeys.get(i) == i).count();
  }
}
