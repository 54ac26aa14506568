package org.sparkcredibility.run.monitor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.collections4.ListUtils;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Needs;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.TableLayout;
import org.sparkcredibility.text.ColumnNames;

/**
 * One way of dividing rows into values, for which actual is set against expected.
 *
 * @param key the setting that asks for it; empty for one that is left out if it has too many values
 */
public record Breakdown(String name, Kind kind, int place, String key) implements Serializable {
  /** Where a row's value comes from. */
  public enum Kind {
    WHOLE,
    /** The status of a row without a price, which is in no other breakdown. */
    UNPRICED,
    SEGMENT,
    PERIOD,
    KNOWN,
    /** A category of the model, which is never cut into bands. */
    FACTOR,
    /** Any other column, which is read as text. */
    COLUMN,
    NUMBER,
    PREMIUM,
    /** The premium over another model's. */
    AGAINST;

    boolean isNumber() {
      return compareTo(NUMBER) >= 0;
    }
  }

  public static Breakdown of(String name, Kind kind) {
    return new Breakdown(name, kind, 0, "");
  }

  /**
   * What a model needs, and the columns that it does not read itself.
   *
   * @param typed whether a column's type is known to be a number; any other is read as text
   */
  public static Needs needs(Needs model, List<String> columns, Predicate<String> typed) {
    RiskProfile.Columns own = model.factors();
    Set<String> read = new HashSet<>();
    own.ofTariff().forEach(name -> read.add(ColumnNames.fold(name)));
    Map<Boolean, List<String>> further =
        columns.stream()
            .filter(name -> read.add(ColumnNames.fold(name)))
            .collect(Collectors.partitioningBy(typed));
    return model.withFactors(
        new RiskProfile.Columns(
            ListUtils.union(own.categories(), further.getOrDefault(false, List.of())),
            own.numbers(),
            ListUtils.union(own.curves(), further.getOrDefault(true, List.of())),
            own.rates()));
  }

  /**
   * The whole, the segments, the periods, new against known contracts, tenths by premium, and then
   * some columns.
   *
   * @param model the columns that the model itself reads
   */
  public static List<Breakdown> all(
      TableLayout input, RiskProfile.Columns model, List<String> columns, String key) {
    List<Breakdown> all =
        new ArrayList<>(List.of(of("all", Kind.WHOLE), of("unpriced", Kind.UNPRICED)));
    List<KeyColumn> segments = input.keys().segments();
    IntStream.range(0, segments.size())
        .forEach(k -> all.add(new Breakdown(segments.get(k).name(), Kind.SEGMENT, k, "")));
    input.all(Role.PERIOD).forEach(period -> all.add(of(period.name(), Kind.PERIOD)));
    if (input.hasContracts()) {
      all.add(of("new or known", Kind.KNOWN));
    }
    all.add(of("premium tenth", Kind.PREMIUM));
    Set<String> taken = new HashSet<>();
    all.stream()
        .filter(own -> own.kind == Kind.SEGMENT || own.kind == Kind.PERIOD)
        .forEach(own -> taken.add(ColumnNames.fold(own.name)));
    RiskProfile.Columns read = input.factorNames();
    List<String> names = read.ofTariff();
    for (String column : columns) {
      String name =
          names.stream()
              .filter(own -> ColumnNames.fold(own).equals(ColumnNames.fold(column)))
              .findFirst()
              .orElseThrow();
      int place = read.categories().indexOf(name);
      if (taken.add(ColumnNames.fold(name))) {
        all.add(
            new Breakdown(
                name,
                place < 0
                    ? Kind.NUMBER
                    : model.categories().contains(name) ? Kind.FACTOR : Kind.COLUMN,
                Math.max(place, 0),
                key));
      }
    }
    return all;
  }
}
