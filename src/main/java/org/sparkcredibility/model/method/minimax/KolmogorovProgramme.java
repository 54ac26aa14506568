package org.sparkcredibility.model.method.minimax;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.optim.MaxIter;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.NoFeasibleSolutionException;
import org.apache.commons.math3.optim.linear.NonNegativeConstraint;
import org.apache.commons.math3.optim.linear.PivotSelectionRule;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;

/**
 * Case 2: the structure functions that keep the distribution of all claims within a band, by the
 * parametric linear programme of Marazzi (1976, section 6).
 *
 * @param support the rising means that a contract may have
 * @param points the rising values at which the band applies
 */
public record KolmogorovProgramme(Family family, List<Double> support, List<Double> points)
    implements Serializable {

  /** A break point of the programme, with its structure function's mass at each mean. */
  public record Corner(Moments moments, List<Double> masses) implements Serializable {}

  /** The distribution function, at the points, of a mixture with these masses. */
  public List<Double> mixture(List<Double> masses) {
    List<Double> values = new ArrayList<>();
    for (double point : points) {
      double sum = 0;
      for (int j = 0; j < support.size(); j++) {
        sum += masses.get(j) * family.cumulative(point, support.get(j));
      }
      values.add(sum);
    }
    return values;
  }

  /** The set with these break points. */
  public static StructureSet set(List<Corner> corners) {
    return new StructureSet(corners.stream().map(Corner::moments).toList());
  }

  /** The break points of the greatest second moment, by rising mean. */
  public List<Corner> corners(Band band) {
    LinearConstraintSet constraints = constraints(band);
    Corner lowest = maximise(constraints, -1, 0);
    Corner highest = maximise(constraints, 1, 0);
    List<Corner> found = new ArrayList<>(List.of(lowest, highest));
    if (highest.moments.mean() - lowest.moments.mean() <= 1e-12 * highest.moments.mean()) {
      return List.of(maximise(constraints, 0, 1));
    }
    search(constraints, lowest.moments, highest.moments, found);
    List<Moments> moments = found.stream().map(Corner::moments).toList();
    return StructureSet.upperHull(moments).stream()
        .map(corner -> found.get(moments.indexOf(corner)))
        .toList();
  }

  /** Whatever lies farthest above the chord between two corners is another corner. */
  private void search(
      LinearConstraintSet constraints, Moments from, Moments to, List<Corner> found) {
    if (to.mean() - from.mean() <= 1e-12 * to.mean()) {
      return;
    }
    Corner corner = maximise(constraints, -StructureSet.slope(from, to), 1);
    if (StructureSet.above(corner.moments, from, to) && !found.contains(corner)) {
      found.add(corner);
      search(constraints, from, corner.moments, found);
      search(constraints, corner.moments, to, found);
    }
  }

  private Corner maximise(LinearConstraintSet constraints, double ofMean, double ofSquare) {
    double[] gains =
        support.stream().mapToDouble(mean -> mean * (ofMean + ofSquare * mean)).toArray();
    // The solver's tolerances are absolute, so the unit of money must not reach it.
    double scale = Arrays.stream(gains).map(Math::abs).max().orElseThrow();
    double[] scaled = Arrays.stream(gains).map(gain -> scale == 0 ? 0 : gain / scale).toArray();
    try {
      double[] masses =
          new SimplexSolver(1e-9, 10, 1e-11)
              .optimize(
                  new MaxIter(100_000),
                  new LinearObjectiveFunction(scaled, 0),
                  constraints,
                  GoalType.MAXIMIZE,
                  new NonNegativeConstraint(true),
                  PivotSelectionRule.DANTZIG)
              .getPoint();
      return new Corner(
          StructureSet.moments(support, masses, family.variance()),
          Arrays.stream(masses).boxed().toList());
    } catch (NoFeasibleSolutionException e) {
      throw new IllegalArgumentException(
          "the set is empty, because no mixture of the family over the support lies within the"
              + " band; widen the band or the support, or change the family",
          e);
    }
  }

  private LinearConstraintSet constraints(Band band) {
    List<LinearConstraint> constraints = new ArrayList<>();
    double[] ones = support.stream().mapToDouble(mean -> 1).toArray();
    constraints.add(new LinearConstraint(ones, Relationship.EQ, 1));
    for (int i = 0; i < points.size(); i++) {
      double point = points.get(i);
      double[] row = support.stream().mapToDouble(mean -> family.cumulative(point, mean)).toArray();
      // Both bounds are written as upper ones, which the simplex can start from as they are.
      if (band.lower().get(i) > 0) {
        double[] beyond = Arrays.stream(row).map(value -> 1 - value).toArray();
        constraints.add(new LinearConstraint(beyond, Relationship.LEQ, 1 - band.lower().get(i)));
      }
      if (band.upper().get(i) < 1) {
        constraints.add(new LinearConstraint(row, Relationship.LEQ, band.upper().get(i)));
      }
    }
    return new LinearConstraintSet(constraints);
  }
}
