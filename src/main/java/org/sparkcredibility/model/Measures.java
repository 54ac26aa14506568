package org.sparkcredibility.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.JobColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.job.Table;

/** The numbers that observations or rows have beside their volume and ratio: a column for each. */
public final class Measures {
  public static final Measures NONE = new Measures(new JobColumn[0], new double[0][]);

  private static final Map<Role, JobColumn> UNNAMED =
      Stream.of(Role.values())
          .collect(Collectors.toMap(role -> role, role -> new JobColumn(Table.INPUT, role, "")));

  private static final JobColumn[] FACTORS =
      Stream.of(Role.DEVELOPMENT, Role.ON_LEVEL, Role.TREND)
          .map(UNNAMED::get)
          .toArray(JobColumn[]::new);

  private final JobColumn[] names;
  private final double[][] columns;

  private Measures(JobColumn[] names, double[][] columns) {
    this.names = names;
    this.columns = columns;
  }

  /** Asks {@code next} for the numbers of each column in turn, and keeps the arrays. */
  public static Measures of(List<JobColumn> names, Supplier<double[]> next) {
    return names.isEmpty()
        ? NONE
        : new Measures(
            names.toArray(JobColumn[]::new),
            Stream.generate(next).limit(names.size()).toArray(double[][]::new));
  }

  private int place(Role role) {
    for (int m = 0; m < names.length; m++) {
      if (names[m].role() == role) {
        return m;
      }
    }
    return -1;
  }

  /** The first column of a role; null if there is none. */
  double @Nullable [] of(Role role) {
    int found = place(role);
    return found < 0 ? null : columns[found];
  }

  /** A further column of losses, as ratios. */
  double[] loss(String name) {
    for (int m = 0; m < names.length; m++) {
      if (names[m].role() == Role.OTHER_LOSS && names[m].name().equals(name)) {
        return columns[m];
      }
    }
    throw new IllegalStateException("the column " + name + " was not read");
  }

  /** Adds a column, or replaces the first of its role. */
  Measures with(Role role, double[] column) {
    int found = place(role);
    int at = found < 0 ? columns.length : found;
    int count = Math.max(at + 1, columns.length);
    Measures more = new Measures(Arrays.copyOf(names, count), Arrays.copyOf(columns, count));
    more.names[at] = Objects.requireNonNull(UNNAMED.get(role));
    more.columns[at] = column;
    return more;
  }

  /** These measures with the columns that record an adjustment. */
  Measures withFactors(double[] development, double[] unscaled, double[] trend) {
    return columns.length == 0
        ? new Measures(FACTORS, new double[][] {development, unscaled, trend})
        : with(Role.DEVELOPMENT, development).with(Role.ON_LEVEL, unscaled).with(Role.TREND, trend);
  }

  /** Applies a change to every column. */
  Measures map(UnaryOperator<double[]> change) {
    return map((role, column) -> change.apply(column));
  }

  Measures map(BiFunction<Role, double[], double[]> change) {
    if (columns.length == 0) {
      return this;
    }
    double[][] changed = new double[columns.length][];
    Arrays.setAll(changed, m -> change.apply(names[m].role(), columns[m]));
    return new Measures(names, changed);
  }
}
