package org.sparkcredibility.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Role;

/** The numbers that observations or rows have beside their volume and ratio: a column for each. */
public final class Measures {
  public static final Measures NONE = new Measures(List.of(), new double[0][]);

  private final List<Role> roles;
  private final double[][] columns;

  private Measures(List<Role> roles, double[][] columns) {
    this.roles = roles;
    this.columns = columns;
  }

  /** Takes a column for each role in turn, and keeps it. */
  public static Measures of(List<Role> roles, Supplier<double[]> next) {
    return roles.isEmpty()
        ? NONE
        : new Measures(roles, Stream.generate(next).limit(roles.size()).toArray(double[][]::new));
  }

  /** The first column of a role; null if there is none. */
  public double @Nullable [] of(Role role) {
    int found = roles.indexOf(role);
    return found < 0 ? null : columns[found];
  }

  public double[] column(int index) {
    return columns[index];
  }

  /** Adds a column, or replaces the first of its role. */
  Measures with(Role role, double[] column) {
    int found = roles.indexOf(role);
    double[][] changed = Arrays.copyOf(columns, found < 0 ? columns.length + 1 : columns.length);
    changed[found < 0 ? columns.length : found] = column;
    List<Role> all = new ArrayList<>(roles);
    if (found < 0) {
      all.add(role);
    }
    return new Measures(all, changed);
  }

  /** Each column of losses, changed; they are ratios. */
  Measures mapLosses(UnaryOperator<double[]> change) {
    if (columns.length == 0) {
      return this;
    }
    double[][] changed = columns.clone();
    for (int m = 0; m < changed.length; m++) {
      changed[m] = roles.get(m).isLoss() ? change.apply(columns[m]) : columns[m];
    }
    return new Measures(roles, changed);
  }

  /** Applies a change to every column. */
  public Measures map(UnaryOperator<double[]> change) {
    if (columns.length == 0) {
      return this;
    }
    double[][] changed = new double[columns.length][];
    Arrays.setAll(changed, m -> change.apply(columns[m]));
    return new Measures(roles, changed);
  }
}
