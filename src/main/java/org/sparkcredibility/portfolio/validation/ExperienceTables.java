package org.sparkcredibility.portfolio.validation;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.RiskProfile;

/**
 * The tables of a job, and what their columns mean.
 *
 * @param bytes the size of the files behind them; 0 if it is not known
 */
public record ExperienceTables(
    Mapping input,
    @Nullable Mapping claims,
    List<String> segments,
    PeriodRules periodRules,
    long bytes) {

  public ExperienceTables withSegments(List<String> columns) {
    return new ExperienceTables(input, claims, columns, periodRules, bytes);
  }

  public ExperienceTables withPeriodRules(PeriodRules rules) {
    return new ExperienceTables(input, claims, segments, rules, bytes);
  }

  /** Whether there are claims that a method on ratios would leave unread. */
  public boolean hasSpareClaims() {
    return claims != null && input.hasLoss();
  }

  /** The columns that models with these needs read. */
  public Selection select(boolean onClaims, List<String> levels, RiskProfile.Columns factors) {
    if (input.has(Role.SQUARES) && !input.hasLoss()) {
      throw new InvalidJobException("input.columns.squares needs input.columns.loss beside it.");
    }
    boolean withClaims = claims != null && (onClaims || !input.hasLoss());
    Mapping read =
        input
            .with(Role.SEGMENT, segments)
            .with(Role.LEVEL, levels)
            .with(Role.CATEGORY, factors.categories())
            .with(Role.NUMERIC, factors.numbers());
    return Selection.of(
        withClaims ? read : read.with(Role.SQUARES, List.of()),
        withClaims ? claims : null,
        periodRules,
        onClaims);
  }
}
