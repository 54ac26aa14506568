package org.sparkcredibility.run.monitor;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.model.Segment;

/**
 * The values of a breakdown, in the order in which they are shown.
 *
 * @param edges if the values are numbers, the upper end of each band but the last; a blank follows
 *     the bands
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Values(
    Breakdown by, List<String> labels, Map<String, Integer> places, double @Nullable [] edges)
    implements Serializable {
  private static final MathContext EDGE = new MathContext(4, RoundingMode.CEILING);

  static Values ofTexts(Breakdown by, Set<String> texts) {
    List<String> labels =
        texts.stream()
            .sorted((one, other) -> Segment.compare(List.of(one), List.of(other)))
            .toList();
    Map<String, Integer> places = new HashMap<>();
    labels.forEach(label -> places.put(label, places.size()));
    return new Values(by, labels, places, null);
  }

  /** A band for each of a few rising numbers. */
  static Values ofNumbers(Breakdown by, double[] numbers) {
    return new Values(
        by,
        Stream.concat(DoubleStream.of(numbers).mapToObj(Cell::plain), Stream.of("", "")).toList(),
        Map.of(),
        numbers);
  }

  static Values ofBands(Breakdown by, double[] quantiles) {
    double[] edges =
        DoubleStream.of(quantiles)
            .map(edge -> BigDecimal.valueOf(edge).round(EDGE).doubleValue())
            .distinct()
            .toArray();
    List<String> labels = new ArrayList<>();
    DoubleStream.of(edges).forEach(edge -> labels.add("up to " + Cell.plain(edge)));
    labels.add(edges.length == 0 ? "" : "above " + Cell.plain(edges[edges.length - 1]));
    labels.add("");
    return new Values(by, labels, Map.of(), edges);
  }

  /** The number that a text is; NaN if it is none. */
  static double number(String text) {
    // Java would read a code such as 7F as a number.
    double number =
        text.isEmpty() || !Character.isDigit(text.charAt(text.length() - 1))
            ? Double.NaN
            : NumberUtils.toDouble(text, Double.NaN);
    return Double.isFinite(number) ? number : Double.NaN;
  }

  /** The place of a row's value; -1 if the row does not count. */
  int place(PricedRows rows, int row, int breakdown) {
    if (!rows.isIn(by, row)) {
      return -1;
    }
    if (edges == null) {
      return places.getOrDefault(rows.text(row, breakdown), -1);
    }
    double number =
        by.kind().isNumber() ? rows.number(row, breakdown) : number(rows.text(row, breakdown));
    int band = 0;
    while (band < edges.length && number > edges[band]) {
      band++;
    }
    return Double.isNaN(number) ? edges.length + 1 : band;
  }
}
