package org.sparkcredibility.portfolio.validation;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.adjust.Adjustments;
import org.sparkcredibility.model.adjust.RateHistory;

/**
 * The tables of a job, and what their columns mean.
 *
 * @param bytes the size of the files behind them; 0 if it is not known
 * @param contractCheck is told how many contracts there are once they are read, and may refuse that
 */
public record ExperienceTables(
    Mapping input,
    @Nullable Mapping claims,
    List<String> segments,
    PeriodRules periodRules,
    Adjustments adjustments,
    long bytes,
    LongConsumer contractCheck) {
  public ExperienceTables(
      Mapping input,
      @Nullable Mapping claims,
      List<String> segments,
      PeriodRules periodRules,
      Adjustments adjustments,
      long bytes) {
    this(input, claims, segments, periodRules, adjustments, bytes, contracts -> {});
  }

  public ExperienceTables withContractCheck(LongConsumer check) {
    return new ExperienceTables(input, claims, segments, periodRules, adjustments, bytes, check);
  }

  public ExperienceTables withSegments(List<String> columns) {
    return new ExperienceTables(
        input, claims, columns, periodRules, adjustments, bytes, contractCheck);
  }

  public ExperienceTables withPeriodRules(PeriodRules rules) {
    return new ExperienceTables(input, claims, segments, rules, adjustments, bytes, contractCheck);
  }

  /** These tables with each row a contract of its own, unless a column names the contracts. */
  public ExperienceTables withRowsApart() {
    return input.has(Role.CONTRACT)
        ? this
        : new ExperienceTables(
            input.with(Mapping.Rule.ROWS_APART),
            claims,
            segments,
            periodRules,
            adjustments,
            bytes,
            contractCheck);
  }

  /** Whether there are claims that a method on ratios would leave unread. */
  public boolean hasSpareClaims() {
    return claims != null && input.hasLoss();
  }

  /** The columns that models with these needs read. */
  public Selection select(Needs needs) {
    boolean onClaims = needs.claims() != Needs.Detail.NONE;

    if (input.has(Role.SQUARES) && !input.hasLoss()) {
      throw new InvalidJobException("input.columns.squares needs input.columns.loss beside it.");
    }
    boolean withClaims = claims != null && (onClaims || !input.hasLoss());
    requireWith(input, Role.STARTS, input, Role.ENDS);
    requireWith(input, Role.ENDS, input, Role.STARTS);
    // Without a period, a term's start is the period.
    Mapping timed =
        input.has(Role.PERIOD) ? input : input.with(Role.PERIOD, input.names(Role.STARTS));
    requireWith(input, Role.AGE, timed, Role.PERIOD);
    requireWith(input, Role.VALUED, timed, Role.PERIOD);
    if (claims != null) {
      requireWith(claims, Role.DATE, input, Role.STARTS);
      if (claims.has(Role.DATE) && (claims.has(Role.PERIOD) || input.isTriangle())) {
        throw new InvalidJobException(
            "claims.columns.date takes the place of claims.columns.period, and does not go with input.columns.age.");
      }
    }
    boolean levelsByStart = adjustments.rateHistory().hasChanges() && input.has(Role.STARTS);
    Mapping read =
        timed
            .with(
                new Timing(
                    input.timing().triangle(),
                    levelsByStart ? adjustments.rateHistory() : RateHistory.NONE))
            .with(Role.AGE, input.names(input.has(Role.VALUED) ? Role.VALUED : Role.AGE))
            .with(Role.DEVELOPMENT, adjustments.development().columns())
            .with(
                Role.ON_LEVEL,
                levelsByStart ? input.names(Role.STARTS) : adjustments.onLevel().columns())
            .with(Role.SEGMENT, segments)
            .with(Role.LEVEL, needs.levels())
            .with(Role.OTHER_LOSS, needs.losses().further());
    for (Map.Entry<Role, List<String>> columns :
        new TreeMap<>(needs.factors().byRole()).entrySet()) {
      read = read.with(columns.getKey(), columns.getValue());
    }
    return Selection.of(
        withClaims ? read : read.with(Role.SQUARES, List.of()),
        withClaims ? claims : null,
        periodRules,
        needs.claims(),
        needs.losses().counts());
  }

  private static void requireWith(Mapping table, Role role, Mapping other, Role needed) {
    if (table.has(role) && !other.has(needed)) {
      throw new InvalidJobException(
          table.table().key(role) + " needs " + other.table().key(needed) + ".");
    }
  }
}
