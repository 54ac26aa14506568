package org.sparkcredibility.run.init;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sparkcredibility.run.init.ModelDraft.Losses;

/** What a sample's rows show of its losses, once the columns have their roles. */
record LossShape(Roles roles, int rows) {
  /**
   * Whether each row is one claim: no volume, hardly a 0, and several rows for a contract and
   * period.
   */
  boolean isLossRun() {
    return roles.has("loss")
        && !roles.has("volume")
        && !roles.has("count")
        && (roles.has("claim")
            || (roles.column("loss").share(value -> value == 0) < 0.1
                && roles.has("contract")
                && SampledColumn.uniqueness(roles.columns(RoleRules.KEYS)) < 0.9));
  }

  boolean isIncremental() {
    SampledColumn age = roles.column(roles.has("age") ? "age" : "valued");
    List<SampledColumn> keys = roles.columns(List.of("segment", "contract", "period"));
    Map<List<String>, Double> before = new HashMap<>();
    int rises = 0;
    int falls = 0;
    // The sort is stable, so dates stay in the order of the rows.
    for (int row :
        IntStream.range(0, rows)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> age.isNumeric() ? age.numbers()[i] : 0))
            .toList()) {
      double loss = roles.column("loss").numbers()[row];
      Double last = before.put(SampledColumn.key(keys, row), loss);
      rises += last != null && loss > last ? 1 : 0;
      falls += last != null && loss < 0.7 * last ? 1 : 0;
    }
    return age.isNumeric() && falls > 0.5 * rises;
  }

  Losses kind(List<SampledColumn> perils, boolean triangle) {
    if (!perils.isEmpty()) {
      return Losses.PERILS;
    }
    if (roles.has("ratio")) {
      return roles.column("ratio").is(Meaning.AVERAGE_CLAIM) ? Losses.SIZES : Losses.COSTS;
    }
    if (!roles.has("loss")) {
      return roles.has("count") ? Losses.COUNTS : Losses.COSTS;
    }
    SampledColumn loss = roles.column("loss");
    if (loss.isWhole() && loss.is(Meaning.COUNT) && loss.largest() < 1000) {
      return Losses.COUNTS;
    }
    if (roles.has("volume") && roles.column("volume").is(Meaning.COUNT)) {
      return Losses.SIZES;
    }
    boolean counted =
        roles.has("count")
            && !triangle
            && IntStream.range(0, rows)
                .noneMatch(
                    row ->
                        Math.abs(loss.numbers()[row]) > 0
                            && !(roles.column("count").numbers()[row] > 0));
    return counted ? Losses.COUNTS_AND_COSTS : Losses.COSTS;
  }
}
