package org.sparkcredibility;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;
import org.sparkcredibility.portfolio.validation.Mapping;
import org.sparkcredibility.run.fit.PricedPortfolio;
import org.sparkcredibility.run.renewal.RenewalRules;
import org.sparkcredibility.run.renewal.RenewalRun;
import org.sparkcredibility.run.renewal.RenewedBook;

/**
 * Next period's book, and the rules that turn its premiums into rates; see {@link
 * CredibilityModel#renew}. Immutable. The book must have the experience's segments, levels, rating
 * factors and manual rate, under the same names.
 *
 * <p>A row's rate is its premium times the loading and its segment's off-balance factor, cut to the
 * limits on change and then raised to the minimum. The factor makes the book bring in the indicated
 * total. A value out of its range is refused with an {@link InvalidJobException}.
 */
public final class Renewal {
  private final Mapping table;
  private final RenewalRules rules;

  private Renewal(Mapping table, RenewalRules rules) {
    this.table = table;
    this.rules = rules;
  }

  /** Starts from a table and its contract columns, in the experience's order. */
  public static Renewal of(Dataset<Row> book, String... contract) {
    return new Renewal(
        Mapping.of(Table.RENEWAL, new InputTable.Typed(book), List.of(contract)),
        RenewalRules.NONE);
  }

  /** Next period's exposure, in the experience's unit; 1 for every row if not given. */
  public Renewal withVolume(String column) {
    return with(table.with(Role.VOLUME, column));
  }

  /** What a row pays now per unit of volume. Replaces {@link #withCurrentPremium}. */
  public Renewal withCurrentRate(String column) {
    return with(table.with(Role.CURRENT_RATE, column));
  }

  /** What a row's volume costs at its current rate. Replaces {@link #withCurrentRate}. */
  public Renewal withCurrentPremium(String column) {
    return with(table.with(Role.CURRENT_PREMIUM, column));
  }

  /** Carries these columns of the book into the rates. */
  public Renewal withKept(String... columns) {
    return with(table.with(Role.KEPT, List.of(columns)));
  }

  /** Sets invalid rows aside, each with its reason, rather than failing on them. */
  public Renewal withInvalidRowsSkipped() {
    return with(table.withInvalidSkipped());
  }

  /** Multiplies every premium, for expenses and profit; 1 if not given. */
  public Renewal withLoading(double factor) {
    RenewalRules r = rules;
    return new Renewal(
        table,
        new RenewalRules(
            factor, r.maxIncrease(), r.maxDecrease(), r.minimumRate(), r.change(), r.rebalance()));
  }

  /** Lets no rate rise by more than this share, such as 0.2. */
  public Renewal withMaxIncrease(double share) {
    RenewalRules r = rules;
    return new Renewal(
        table,
        new RenewalRules(
            r.loading(), share, r.maxDecrease(), r.minimumRate(), r.change(), r.rebalance()));
  }

  /** Lets no rate fall by more than this share, such as 0.1. */
  public Renewal withMaxDecrease(double share) {
    RenewalRules r = rules;
    return new Renewal(
        table,
        new RenewalRules(
            r.loading(), r.maxIncrease(), share, r.minimumRate(), r.change(), r.rebalance()));
  }

  /** Lets no rate be lower than this, even if it must rise beyond its limit. */
  public Renewal withMinimumRate(double rate) {
    RenewalRules r = rules;
    return new Renewal(
        table,
        new RenewalRules(
            r.loading(), r.maxIncrease(), r.maxDecrease(), rate, r.change(), r.rebalance()));
  }

  /** Aims at this overall change of the rows with a current rate, not at the indicated total. */
  public Renewal withChange(double share) {
    RenewalRules r = rules;
    return new Renewal(
        table,
        new RenewalRules(
            r.loading(), r.maxIncrease(), r.maxDecrease(), r.minimumRate(), share, r.rebalance()));
  }

  /**
   * Keeps the off-balance factor at 1, so that what the limits cost is not spread over the rest.
   */
  public Renewal withoutRebalancing() {
    RenewalRules r = rules;
    return new Renewal(
        table,
        new RenewalRules(
            r.loading(), r.maxIncrease(), r.maxDecrease(), r.minimumRate(), r.change(), false));
  }

  private Renewal with(Mapping changed) {
    return new Renewal(changed, rules);
  }

  RenewedBook run(PricedPortfolio rating) {
    return RenewalRun.run(rating, table, rules);
  }

  /** The files behind the book, as far as Spark knows them. */
  List<String> files() {
    return List.of(((InputTable.Typed) table.rows()).rows().inputFiles());
  }
}
