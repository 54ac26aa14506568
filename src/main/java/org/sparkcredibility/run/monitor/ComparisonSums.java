package org.sparkcredibility.run.monitor;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Mergeable;

/** The second of a comparison's two passes: the sums of each breakdown, measure and value. */
public final class ComparisonSums implements Mergeable<ComparisonSums> {
  private final transient List<Values> values;
  private final int measures;

  /** By breakdown, and then by value and measure; null where no row has come. */
  private final @Nullable CellSums[][] sums;

  /** The current contract's actual and expected losses at each place of {@link #sums}. */
  private final transient double[] open;

  private transient int[] touched = new int[1];

  /** Sums the total and so many parts. */
  public ComparisonSums(List<Values> values, int parts) {
    this.values = values;
    this.measures = 1 + parts;
    this.sums =
        values.stream()
            .map(own -> new CellSums[own.labels().size() * measures])
            .toArray(CellSums[][]::new);
    this.open = new double[2 * Stream.of(sums).mapToInt(own -> own.length).max().orElse(0)];
  }

  public void add(PricedRows rows) {
    touched = touched.length < rows.size() ? new int[rows.size()] : touched;
    for (int b = 0; b < sums.length; b++) {
      int count = 0;
      for (int row = 0; row < rows.size(); row++) {
        int place = values.get(b).place(rows, row, b);
        if (place >= 0) {
          touched[count++] = place;
          addRow(rows, row, b, place);
        }
        while (count > 0 && rows.endsContract(row)) {
          close(b, touched[--count]);
        }
      }
    }
  }

  private void addRow(PricedRows rows, int row, int breakdown, int place) {
    for (int m = 0; m < measures; m++) {
      double expected = rows.expected(row, m);
      // A row without a price counts in the total alone.
      if (m == 0 || !Double.isNaN(expected)) {
        int at = place * measures + m;
        CellSums own = at(breakdown, at);
        own.volume += rows.volume(row);
        open[2 * at] += rows.actual(row, m);
        open[2 * at + 1] += Double.isNaN(expected) ? 0 : expected;
        if (m == 0 && !Double.isNaN(rows.otherRate(row))) {
          own.atOtherRate += rows.volume(row) * rows.otherRate(row);
          own.actualAtOtherRate += rows.actual(row, m);
        }
      }
    }
  }

  /** Ends a cell. Ending it again adds an empty one, which counts for nothing. */
  private void close(int breakdown, int place) {
    for (int at = place * measures; at < (place + 1) * measures; at++) {
      at(breakdown, at).addCell(open[2 * at], open[2 * at + 1]);
      open[2 * at] = 0;
      open[2 * at + 1] = 0;
    }
  }

  private CellSums at(int breakdown, int at) {
    CellSums own = sums[breakdown][at];
    if (own == null) {
      own = new CellSums();
      sums[breakdown][at] = own;
    }
    return own;
  }

  @Override
  public void merge(ComparisonSums other) {
    for (int b = 0; b < sums.length; b++) {
      for (int at = 0; at < sums[b].length; at++) {
        CellSums added = other.sums[b][at];
        if (added != null) {
          at(b, at).merge(added);
        }
      }
    }
  }

  /** The sums of the values that have rows, by their labels. */
  Map<String, CellSums> of(int breakdown, List<String> labels, int measure) {
    Map<String, CellSums> found = new LinkedHashMap<>();
    for (int place = 0; place < labels.size(); place++) {
      CellSums own = sums[breakdown][place * measures + measure];
      if (own != null && own.volume > 0) {
        found.put(labels.get(place), own);
      }
    }
    return found;
  }
}
