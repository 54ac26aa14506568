package org.sparkcredibility.model.wrapper.tariff.term;

import java.io.Serializable;
import java.util.List;

/**
 * A column that the job lists for a kind of term, and what else it says of it.
 *
 * @param place among the columns that are read alike
 * @param knots empty if they are to be chosen
 * @param direction see {@link Curve}
 * @param order the levels that come first in tables and charts
 * @param paired whether the job names it in an interaction
 */
public record ListedColumn(
    TermKind kind,
    String name,
    int place,
    List<Double> knots,
    int direction,
    List<String> order,
    boolean paired)
    implements Serializable {
  static final ListedColumn PERIOD =
      new ListedColumn(
          TermKind.ORDINARY, "the period", OrdinaryFactor.PERIOD, List.of(), 0, List.of(), false);
}
