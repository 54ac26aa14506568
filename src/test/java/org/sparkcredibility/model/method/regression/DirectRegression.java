package org.sparkcredibility.model.method.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.sparkcredibility.model.History;

/** Hachemeister's iteration as the textbooks print it, contract by contract. */
final class DirectRegression {
  private DirectRegression() {}

  static double[] premiums(List<History> contracts, double at, int steps) {
    List<RealMatrix> inverses = new ArrayList<>();
    List<RealVector> own = new ArrayList<>();
    double residuals = 0;
    int degrees = 0;
    for (History contract : contracts) {
      RealMatrix design = MatrixUtils.createRealMatrix(2, 2);
      RealVector sums = MatrixUtils.createRealVector(new double[2]);
      for (int i = 0; i < contract.observations(); i++) {
        RealVector x = row(contract.period(i).position());
        design = design.add(x.outerProduct(x).scalarMultiply(contract.volume(i)));
        sums = sums.add(x.mapMultiply(contract.volume(i) * contract.ratio(i)));
      }
      RealVector line = inverse(design).operate(sums);
      for (int i = 0; i < contract.observations(); i++) {
        double fitted = row(contract.period(i).position()).dotProduct(line);
        residuals += contract.volume(i) * Math.pow(contract.ratio(i) - fitted, 2);
      }
      degrees += contract.observations() - 2;
      inverses.add(inverse(design));
      own.add(line);
    }
    int count = own.size();
    RealMatrix[] z = new RealMatrix[count];
    Arrays.fill(z, MatrixUtils.createRealIdentityMatrix(2));
    RealVector mean = own.stream().reduce(RealVector::add).get().mapDivide(count);
    for (int step = 0; step < steps; step++) {
      RealMatrix a = MatrixUtils.createRealMatrix(2, 2);
      for (int j = 0; j < count; j++) {
        RealVector distance = own.get(j).subtract(mean);
        a = a.add(z[j].operate(distance).outerProduct(distance));
      }
      a = a.add(a.transpose()).scalarMultiply(0.5 / (count - 1));
      RealMatrix total = MatrixUtils.createRealMatrix(2, 2);
      RealVector weighted = MatrixUtils.createRealVector(new double[2]);
      for (int j = 0; j < count; j++) {
        RealMatrix precision = inverse(a.add(inverses.get(j).scalarMultiply(residuals / degrees)));
        z[j] = a.multiply(precision);
        total = total.add(precision);
        weighted = weighted.add(precision.operate(own.get(j)));
      }
      mean = inverse(total).operate(weighted);
    }
    double[] premiums = new double[count];
    for (int j = 0; j < count; j++) {
      premiums[j] = row(at).dotProduct(mean.add(z[j].operate(own.get(j).subtract(mean))));
    }
    return premiums;
  }

  private static RealVector row(double time) {
    return MatrixUtils.createRealVector(new double[] {1, time});
  }

  private static RealMatrix inverse(RealMatrix matrix) {
    return new LUDecomposition(matrix, 0).getSolver().getInverse();
  }
}
