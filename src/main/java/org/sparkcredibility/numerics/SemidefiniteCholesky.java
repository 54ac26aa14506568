package org.sparkcredibility.numerics;

/**
 * The Cholesky factor of a matrix that may be singular. A column that earlier ones determine is
 * left out, and gets 0 in every solution. Commons Math's decompositions refuse such a matrix or
 * reorder it.
 */
public final class SemidefiniteCholesky {
  /** A column is determined if no more than this share of its diagonal is its own. */
  private static final double TOLERANCE = 1e-10;

  private final int size;
  private final double[] factor;
  private final boolean[] leftOut;

  /**
   * Decomposes in place.
   *
   * @param lower the lower triangle, row by row; see {@link #at}
   * @param excluded the columns to leave out in any case
   */
  public SemidefiniteCholesky(double[] lower, boolean[] excluded) {
    this.size = excluded.length;
    this.factor = lower;
    this.leftOut = excluded.clone();
    for (int i = 0; i < size; i++) {
      int row = at(i, 0);
      for (int j = 0; j < i; j++) {
        factor[row + j] =
            leftOut[j] ? 0 : (factor[row + j] - dot(row, at(j, 0), j)) / factor[at(j, j)];
      }
      double own = factor[row + i] - dot(row, row, i);
      leftOut[i] |= !(own > TOLERANCE * factor[row + i]);
      factor[row + i] = leftOut[i] ? 0 : Math.sqrt(own);
    }
  }

  /** The place of an entry in a lower triangle that is stored row by row. */
  public static int at(int row, int column) {
    return row * (row + 1) / 2 + column;
  }

  /**
   * The dot product of two rows, in four partial sums, because with one each addition would wait
   * for the last.
   */
  private double dot(int one, int other, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k + 4 <= length; k += 4) {
      first += factor[one + k] * factor[other + k];
      second += factor[one + k + 1] * factor[other + k + 1];
      third += factor[one + k + 2] * factor[other + k + 2];
      fourth += factor[one + k + 3] * factor[other + k + 3];
    }
    for (; k < length; k++) {
      first += factor[one + k] * factor[other + k];
    }
    return first + second + third + fourth;
  }

  public int size() {
    return size;
  }

  public boolean isLeftOut(int column) {
    return leftOut[column];
  }

  public double[] solve(double[] right) {
    return backward(forward(right));
  }

  /** The weights with which the earlier columns make up one that was left out. */
  public double[] combination(int column) {
    double[] row = new double[size];
    System.arraycopy(factor, at(column, 0), row, 0, column);
    return backward(row);
  }

  /** The whole inverse, with zeros in the rows and columns that were left out. */
  public double[][] inverse() {
    double[][] ofFactor = new double[size][];
    for (int i = 0; i < size; i++) {
      double[] row = new double[i + 1];
      if (!leftOut[i]) {
        row[i] = 1 / factor[at(i, i)];
        for (int j = 0; j < i; j++) {
          addMultiple(row, -factor[at(i, j)] * row[i], ofFactor[j], j + 1);
        }
      }
      ofFactor[i] = row;
    }
    double[][] inverse = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int k = i; k < size; k++) {
        addMultiple(inverse[i], ofFactor[k][i], ofFactor[k], i + 1);
      }
      for (int j = 0; j < i; j++) {
        inverse[j][i] = inverse[i][j];
      }
    }
    return inverse;
  }

  /** Adds a multiple of the start of another row. */
  public static void addMultiple(double[] row, double multiple, double[] other, int length) {
    if (multiple != 0) {
      for (int j = 0; j < length; j++) {
        row[j] += multiple * other[j];
      }
    }
  }

  private double[] forward(double[] right) {
    double[] solved = new double[size];
    for (int i = 0; i < size; i++) {
      double rest = right[i];
      int row = at(i, 0);
      for (int j = 0; j < i; j++) {
        rest -= factor[row + j] * solved[j];
      }
      solved[i] = leftOut[i] ? 0 : rest / factor[row + i];
    }
    return solved;
  }

  private double[] backward(double[] values) {
    for (int i = size - 1; i >= 0; i--) {
      int row = at(i, 0);
      values[i] = leftOut[i] ? 0 : values[i] / factor[row + i];
      for (int j = 0; j < i; j++) {
        values[j] -= factor[row + j] * values[i];
      }
    }
    return values;
  }
}
