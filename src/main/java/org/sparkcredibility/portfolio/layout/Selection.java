package org.sparkcredibility.portfolio.layout;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.history.RiskProfile;
import org.sparkcredibility.portfolio.layout.ColumnPicker.Found;
import org.sparkcredibility.portfolio.layout.Mapping.Role;
import org.sparkcredibility.portfolio.scan.TableScan;

/** The columns that a fit reads, checked against the schemas before any Spark job starts. */
public record Selection(
    Layout layout, PeriodRules periodRules, TableScan input, @Nullable TableScan claims) {
  private static final double MOST_BYTES_PER_TASK = 1 << 30;

  public static Selection of(
      Mapping input,
      @Nullable Mapping claims,
      List<String> segments,
      List<String> levels,
      RiskProfile.Columns factors,
      PeriodRules rules,
      boolean onClaims) {
    ColumnPicker exposure = new ColumnPicker(input.table());
    List<Found> keys = new ArrayList<>(exposure.find(input.contract(), "input.columns.contract"));
    keys.addAll(exposure.find(segments, "input.segments"));
    keys.addAll(exposure.find(levels, "model.hierarchy.levels"));
    requireDistinct(keys);
    ColumnPicker single = new ColumnPicker((claims == null ? input : claims).table());
    Map<Integer, Found> claimKeys =
        claims == null ? Map.of() : claimKeys(single, claims, input, keys);

    List<KeyColumn> packed = new ArrayList<>();
    List<TableLayout.Source> inputSources = new ArrayList<>();
    List<TableLayout.Source> claimSources = new ArrayList<>();
    for (int i = 0; i < keys.size(); i++) {
      Found key = keys.get(i);
      Found partner = claimKeys.get(i);
      // Where the two tables differ in type, keys are compared as text.
      boolean whole =
          KeyColumn.isWhole(key.type()) && (partner == null || KeyColumn.isWhole(partner.type()));
      packed.add(new KeyColumn(key.name(), key.type(), whole));
      inputSources.add(exposure.key(key, whole));
      if (partner != null) {
        claimSources.add(single.key(partner, whole));
      }
    }
    Layout layout =
        new Layout(
            Keys.ofPacked(packed, input.contract().size(), segments.size()),
            table("input", exposure, input, inputSources, factors),
            claims == null
                ? null
                : table("claims", single, claims, claimSources, RiskProfile.Columns.NONE),
            List.copyOf(claimKeys.keySet()),
            rules.length(),
            !onClaims);
    TableScan scan = exposure.scan(rules.zone());
    return new Selection(
        layout,
        rules.withZone(scan.periodZone()),
        scan,
        claims == null ? null : single.scan(rules.zone()));
  }

  /** The size of both tables as Spark estimates it, which for files is exact; 0 if it cannot. */
  public long estimatedBytes(int scanTasks) {
    double bytes =
        input.table().estimatedBytes() + (claims == null ? 0 : claims.table().estimatedBytes());
    // Spark takes a join to be as large as the product of its sides, which no task would read.
    return bytes <= scanTasks * MOST_BYTES_PER_TASK ? (long) bytes : 0;
  }

  private static void requireDistinct(List<Found> keys) {
    Set<Integer> seen = new HashSet<>();
    for (Found key : keys) {
      if (!seen.add(key.place())) {
        throw new InvalidJobException(
            "Column '%s' is named twice among the contract, the segments and the levels."
                .formatted(key.name()));
      }
    }
  }

  /** The claims' contract columns and the other keys that they have too, by place in a key. */
  private static Map<Integer, Found> claimKeys(
      ColumnPicker picker, Mapping claims, Mapping input, List<Found> inputKeys) {
    if (claims.contract().size() != input.contract().size()) {
      throw new InvalidJobException(
          "claims.columns.contract is %s, but input.columns.contract is %s: they must pair up."
              .formatted(claims.contract(), input.contract()));
    }
    if (claims.has(Role.PERIOD) && !input.has(Role.PERIOD)) {
      throw new InvalidJobException(
          "claims.columns.period is set, but input.columns.period is not: set both or neither.");
    }
    Map<Integer, Found> keys = new TreeMap<>();
    picker
        .find(claims.contract(), "claims.columns.contract")
        .forEach(key -> keys.put(keys.size(), key));
    for (int i = keys.size(); i < inputKeys.size(); i++) {
      if (picker.has(inputKeys.get(i).name())) {
        keys.put(i, picker.find(inputKeys.get(i).name(), "input.segments"));
      }
    }
    return keys;
  }

  private static TableLayout table(
      String name,
      ColumnPicker picker,
      Mapping mapping,
      List<TableLayout.Source> keys,
      RiskProfile.Columns factors) {
    String jobKey = name + ".columns.";
    String value =
        name.equals("claims") ? "amount" : mapping.rules().valueIsRatio() ? "ratio" : "loss";
    return new TableLayout(
        name,
        keys,
        picker.period(mapping.column(Role.PERIOD), jobKey + "period"),
        picker.optionalNumber(mapping.column(Role.VOLUME), jobKey + "volume"),
        picker.optionalNumber(mapping.column(Role.VALUE), jobKey + value),
        picker.optionalNumber(mapping.column(Role.SQUARES), jobKey + "squares"),
        picker.factors(factors, mapping.column(Role.MANUAL_RATE)),
        mapping.rules());
  }
}
