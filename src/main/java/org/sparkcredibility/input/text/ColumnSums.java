package org.sparkcredibility.input.text;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.Notation.DateOrder;
import org.sparkcredibility.text.Notation.DecimalMark;

/** The sums and the largest values of the job's numbers, against which a total is checked. */
final class ColumnSums {
  private final int[] fields;
  private final Notation notation;
  private final double[] sums;
  private final double[] largest;
  private final Cell cell = new Cell();

  ColumnSums(Sample sample, SourceSpec spec) {
    DecimalMark stated = spec.notation().decimal();
    this.notation =
        new Notation(
            stated == DecimalMark.AUTO ? sample.numbers().decimal() : stated, DateOrder.AUTO);
    this.fields = sample.header().fields(spec::isAmount);
    this.sums = new double[fields.length];
    this.largest = new double[fields.length];
  }

  /** A row's numbers, with 0 for any that cannot be read; reading the row will report those. */
  double[] amounts(Records row) {
    double[] amounts = new double[fields.length];
    for (int i = 0; i < fields.length; i++) {
      try {
        double value =
            row.readNumber(fields[i], cell)
                ? cell.number()
                : ColumnSample.number(row.text(fields[i]), notation);
        amounts[i] = Double.isNaN(value) ? 0 : value;
      } catch (InvalidJobException ambiguous) {
        amounts[i] = 0;
      }
    }
    return amounts;
  }

  void add(double[] row) {
    Arrays.setAll(sums, i -> sums[i] + row[i]);
    Arrays.setAll(largest, i -> Math.max(largest[i], row[i]));
  }

  /** Whether a column's sum stands in one of these rows, or in the first few together. */
  boolean areRepeatedIn(List<double[]> rows) {
    for (int i = 0; i < fields.length; i++) {
      double together = 0;
      for (double[] row : rows) {
        together += row[i];
        double miss = Math.min(Math.abs(row[i] - sums[i]), Math.abs(together - sums[i]));
        // If only one row was added, an equal one may well be another contract.
        if (sums[i] > largest[i] && miss <= 1e-3 * sums[i]) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the row has a value above all that were added to its column. */
  boolean isExceededBy(double[] row) {
    return IntStream.range(0, row.length).anyMatch(i -> row[i] > largest[i]);
  }
}
