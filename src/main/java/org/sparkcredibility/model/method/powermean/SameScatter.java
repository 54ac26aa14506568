package org.sparkcredibility.model.method.powermean;

import java.util.List;
import java.util.OptionalDouble;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Units;

/**
 * The test that ratios scatter alike in all segments (Ammeter 1980, section 5), as parameter
 * columns.
 */
final class SameScatter {
  private static final String CONTRACTS = "quotient_contracts";
  private static final String MEAN = "quotient_spread";
  private static final String VARIANCE = "quotient_spread_variance";
  private static final String P_VALUE = "same_tariff_p_value";

  static final List<Field> FIELDS =
      List.of(
          Field.count(CONTRACTS),
          Field.number(MEAN, Units.NUMBER),
          Field.number(VARIANCE, Units.NUMBER),
          Field.number(P_VALUE, "probability"));

  private SameScatter() {}

  static TableRow cells(QuotientSpread spread) {
    TableRow count = TableRow.EMPTY.with(CONTRACTS, spread.contracts());
    return spread.contracts() == 0
        ? count
        : count.with(MEAN, spread.mean()).with(VARIANCE, spread.variance());
  }

  /** Gives every segment the one p-value. */
  static List<Solution> test(List<Solution> segments) {
    OptionalDouble pValue =
        QuotientSpread.sameScatter(
            segments.stream().map(segment -> spread(segment.parameters())).toList());
    if (pValue.isEmpty()) {
      return segments;
    }
    return segments.stream()
        .map(segment -> segment.withParameters(TableRow.EMPTY.with(P_VALUE, pValue.getAsDouble())))
        .toList();
  }

  private static QuotientSpread spread(TableRow parameters) {
    Double contracts = parameters.number(CONTRACTS);
    Double mean = parameters.number(MEAN);
    Double variance = parameters.number(VARIANCE);
    return contracts == null || mean == null || variance == null
        ? QuotientSpread.NONE
        : new QuotientSpread(contracts.longValue(), mean, variance);
  }
}
