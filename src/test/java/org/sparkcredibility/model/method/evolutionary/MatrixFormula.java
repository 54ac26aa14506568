package org.sparkcredibility.model.method.evolutionary;

import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Panels;
import org.sparkcredibility.model.Price;

/** The model's covariance matrix written out, as a check on the filter. */
final class MatrixFormula {
  private MatrixFormula() {}

  private static double covariance(Drift drift, double from, double to) {
    return drift.betweenVariance() * Math.pow(drift.persistence(), Math.abs(from - to));
  }

  private static LUDecomposition covariances(Drift drift, History history) {
    double[][] matrix = new double[history.observations()][history.observations()];
    for (int s = 0; s < matrix.length; s++) {
      for (int t = 0; t < matrix.length; t++) {
        matrix[s][t] =
            covariance(drift, history.period(s).position(), history.period(t).position());
      }
      matrix[s][s] += drift.withinVariance() / history.volume(s) + drift.shockVariance();
    }
    return new LUDecomposition(new Array2DRowRealMatrix(matrix), 1e-300);
  }

  private static RealVector deviations(Drift drift, History history) {
    return new ArrayRealVector(
        Panels.column(history, i -> history.ratio(i) - drift.collectiveMean()));
  }

  private static RealVector withTarget(Drift drift, History history, double target) {
    return new ArrayRealVector(
        Panels.column(history, i -> covariance(drift, history.period(i).position(), target)));
  }

  static RealVector weights(Drift drift, History history, double target) {
    return covariances(drift, history).getSolver().solve(withTarget(drift, history, target));
  }

  static Price price(Drift drift, History history, double target) {
    RealVector weights = weights(drift, history, target);
    return Price.of(
            weights.getL1Norm(),
            drift.collectiveMean() + weights.dotProduct(deviations(drift, history)))
        .withStandardError(
            Math.sqrt(
                drift.betweenVariance() - weights.dotProduct(withTarget(drift, history, target))));
  }

  /** Minus twice the log likelihood, up to a constant. */
  static double deviance(Drift drift, List<History> contracts) {
    return Panels.sum(
        contracts,
        history -> {
          LUDecomposition matrix = covariances(drift, history);
          RealVector deviations = deviations(drift, history);
          return Math.log(matrix.getDeterminant())
              + deviations.dotProduct(matrix.getSolver().solve(deviations));
        });
  }
}
