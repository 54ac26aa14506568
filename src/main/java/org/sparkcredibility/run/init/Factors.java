package org.sparkcredibility.run.init;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.ranking.NaturalRanking;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.run.init.SampledColumn.Kind;

/** Sorts the columns that have no role into a tariff's lists, or says why they are left out. */
final class Factors {
  private static final int MOST_FIXED_LEVELS = 15;
  private static final int FEWEST_ON_A_CURVE = 8;
  private static final int FEWEST_ROWS = 100;

  /** The columns by their key under model.tariff. */
  final Map<String, List<SampledColumn>> lists = new LinkedHashMap<>();

  /** The columns that are left out, by the reason. */
  final Map<String, List<SampledColumn>> unused = new LinkedHashMap<>();

  private final double[] ranks;
  private final double[] ratios;

  /** Takes each row's loss per unit of volume, with 0 where it has none. */
  Factors(List<SampledColumn> columns, double[] ratios) {
    this.ratios = ratios;
    this.ranks = new NaturalRanking().rank(ratios);
    for (SampledColumn column : columns) {
      String objection = objection(column);
      (objection == null
              ? lists.computeIfAbsent(list(column), key -> new ArrayList<>())
              : unused.computeIfAbsent(objection, key -> new ArrayList<>()))
          .add(column);
    }
  }

  private static boolean isCurve(SampledColumn column) {
    return column.isNumeric()
        && column.distinct() >= FEWEST_ON_A_CURVE
        && !(column.isWhole() && column.is(Meaning.CODE));
  }

  private static String list(SampledColumn column) {
    return isCurve(column)
        ? "curves"
        : column.distinct() > MOST_FIXED_LEVELS ? "credible" : "factors";
  }

  private @Nullable String objection(SampledColumn column) {
    if (column.distinct() < 2 || column.kind() == Kind.EMPTY) {
      return "there is only one value";
    }
    if (column.is(Meaning.OUTCOME)
        || (column.isNumeric()
            && Stream.of(Meaning.AMOUNT, Meaning.INCURRED, Meaning.RESERVE, Meaning.RATIO)
                .anyMatch(column::is))) {
      return "by the name, known only after a loss";
    }
    if (column.isNumeric() && (column.is(Meaning.EXPOSURE) || column.is(Meaning.PREMIUM))) {
      return "by the name, another volume or a price";
    }
    if (column.kind() == Kind.DATES) {
      return "dates; input.derive can make an age of them";
    }
    boolean mostlyDistinct = column.distinct() > 0.5 * ratios.length;
    if (isCurve(column)
        ? column.isWhole()
            && (column.is(Meaning.IDENTIFIER)
                || column.is(Meaning.CONTRACT)
                || column.distinct() == ratios.length)
        : mostlyDistinct) {
      return "an identifier, or a value for almost every row";
    }
    if (ratios.length < FEWEST_ROWS && column.distinct() > ratios.length / 4) {
      return "too many values for so few rows";
    }
    return givesLossAway(column) ? "the values give the loss away" : null;
  }

  /**
   * Whether the column all but fixes the order of the losses, or has values that always come with a
   * rare loss.
   */
  private boolean givesLossAway(SampledColumn column) {
    Map<String, List<Integer>> groups = groups(column);
    int rows = ranks.length;
    double middle = (rows + 1) / 2.0;
    double total = Arrays.stream(ranks).map(rank -> (rank - middle) * (rank - middle)).sum();
    double withLoss = (double) Arrays.stream(ratios).filter(ratio -> ratio > 0).count() / rows;
    double between = 0;
    for (List<Integer> group : groups.values()) {
      double mean = group.stream().mapToDouble(row -> ranks[row] - middle).average().orElse(0);
      between += group.size() * mean * mean;
      if (withLoss < 0.3
          && Math.pow(withLoss, group.size()) < 1e-12
          && group.stream().filter(row -> ratios[row] > 0).count() >= 0.98 * group.size()) {
        return true;
      }
    }
    double unexplained = (1 - between / total) * (rows - 1) / Math.max(1, rows - groups.size());
    return rows >= FEWEST_ROWS && unexplained < 0.2;
  }

  /** The rows by level; for a number, by tenths of those that are neither 0 nor blank. */
  private static Map<String, List<Integer>> groups(SampledColumn column) {
    double[] sorted = column.values().filter(value -> value != 0).sorted().toArray();
    boolean curve = isCurve(column);
    return IntStream.range(0, column.cells().size())
        .boxed()
        .collect(
            Collectors.groupingBy(
                row -> {
                  int place = curve ? Arrays.binarySearch(sorted, column.numbers()[row]) : -1;
                  return place < 0
                      ? column.cells().get(row)
                      : "tenth " + 10L * place / sorted.length;
                }));
  }
}
