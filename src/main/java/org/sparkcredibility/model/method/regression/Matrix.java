package org.sparkcredibility.model.method.regression;

import java.io.Serializable;

/**
 * The 2 x 2 matrix with the rows (a, b) and (c, d). It is used for every contract in every pass,
 * where a general matrix would cost many times as much, and call small pivots singular.
 */
record Matrix(double a, double b, double c, double d) implements Serializable {
  public static final Matrix ZERO = diagonal(0, 0);

  public static Matrix diagonal(double a, double d) {
    return new Matrix(a, 0, 0, d);
  }

  /** Turns a line's level at time 0 into its level at another time. */
  public static Matrix shift(double time) {
    return new Matrix(1, time, 0, 1);
  }

  static Matrix square(Line line) {
    double cross = line.level() * line.slope();
    return new Matrix(line.level() * line.level(), cross, cross, line.slope() * line.slope());
  }

  Matrix plus(Matrix other) {
    return new Matrix(a + other.a, b + other.b, c + other.c, d + other.d);
  }

  Matrix minus(Matrix other) {
    return plus(other.times(-1));
  }

  Matrix times(double factor) {
    return new Matrix(a * factor, b * factor, c * factor, d * factor);
  }

  Matrix times(Matrix m) {
    return new Matrix(a * m.a + b * m.c, a * m.b + b * m.d, c * m.a + d * m.c, c * m.b + d * m.d);
  }

  Line times(Line line) {
    return new Line(a * line.level() + b * line.slope(), c * line.level() + d * line.slope());
  }

  Matrix transposed() {
    return new Matrix(a, c, b, d);
  }

  Matrix inverse() {
    return new Matrix(d, -b, -c, a).times(1 / (a * d - b * c));
  }

  /** The covariance of this matrix times a vector that has the given covariance. */
  public Matrix around(Matrix covariance) {
    return times(covariance).times(transposed());
  }

  /** The sum of the entries' sizes. */
  double norm() {
    return Math.abs(a) + Math.abs(b) + Math.abs(c) + Math.abs(d);
  }

  /** The larger eigenvalue, if the matrix is symmetric. */
  public double largerEigenvalue() {
    return (a + d) / 2 + Math.hypot((a - d) / 2, b);
  }

  /** The smaller eigenvalue, if the matrix is symmetric. */
  public double smallerEigenvalue() {
    return a + d - largerEigenvalue();
  }

  /** The symmetric part, with its eigenvalues raised to a floor and its eigenvectors kept. */
  Matrix symmetricAbove(double floor) {
    Matrix symmetric = plus(transposed()).times(0.5);
    double larger = symmetric.largerEigenvalue();
    double smaller = symmetric.smallerEigenvalue();
    if (smaller >= floor) {
      return symmetric;
    }
    if (larger <= floor) {
      return diagonal(floor, floor);
    }
    return symmetric.plus(
        diagonal(larger, larger).minus(symmetric).times((floor - smaller) / (larger - smaller)));
  }
}
