package org.sparkcredibility.model.wrapper.tariff.term;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.DoubleStream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Spelling;

/**
 * A column that the job lists for a kind of term, and what it says of that term's slots.
 *
 * @param place among the columns of text, or among those of numbers
 * @param knots empty if they are to be chosen
 * @param pairKnots the knots in an interaction; empty if they are to be chosen
 * @param direction see {@link RatingTerm#direction}
 * @param order the levels that come first in tables and charts, or those of bands
 * @param apart the values that stay off the knots or out of the order
 * @param paired whether the job names the column in an interaction
 */
public record ListedColumn(
    TermKind kind,
    String name,
    int place,
    List<Double> knots,
    List<Double> pairKnots,
    int direction,
    List<String> order,
    List<String> apart,
    Groups groups,
    boolean paired)
    implements Serializable {
  static final ListedColumn PERIOD =
      new ListedColumn(
          TermKind.ORDINARY,
          "the period",
          OrdinaryFactor.PERIOD,
          List.of(),
          List.of(),
          0,
          List.of(),
          List.of(),
          Groups.NONE,
          false);

  /** The same column with nothing of a number's slots left to choose. */
  ListedColumn with(double[] ownKnots, double[] ofPairs, double[] codes) {
    return new ListedColumn(
        kind,
        name,
        place,
        DoubleStream.of(ownKnots).boxed().toList(),
        DoubleStream.of(ofPairs).boxed().toList(),
        direction,
        order,
        DoubleStream.of(codes).mapToObj(KnotTerm::label).toList(),
        groups,
        paired);
  }

  /** The error for a value that the job names under a key, and that no row has. */
  InvalidJobException missing(String key, String value, Collection<String> seen) {
    return new InvalidJobException(
        "model.tariff.%s.%s names '%s', which no row has.%s"
            .formatted(key, name, value, Spelling.suggestion(value, seen)));
  }
}
