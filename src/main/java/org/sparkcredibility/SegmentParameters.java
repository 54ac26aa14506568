package org.sparkcredibility;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.sparkcredibility.text.Spelling;

/**
 * What was fitted for one segment: its row of {@link CredibilityModel#parameters()}, with types. A
 * parameter is empty where the table has null, as in a segment that is too thin. Immutable.
 */
public final class SegmentParameters {
  private final Row row;
  private final int keys;

  /** The row starts with so many segment columns. */
  SegmentParameters(Row row, int keys) {
    this.row = row;
    this.keys = keys;
  }

  /** The values of the segment columns, in their own types; none without segments. */
  public List<Object> segment() {
    return IntStream.range(0, keys).mapToObj(row::get).toList();
  }

  /** {@code ok}, or a word such as {@code too-thin}. */
  public String status() {
    return row.getString(row.fieldIndex("status"));
  }

  /** How many contracts had experience. */
  public long contracts() {
    return row.getLong(row.fieldIndex("contracts"));
  }

  /** The premium of a contract without experience. */
  public OptionalDouble collectiveMean() {
    return number("collective_mean");
  }

  /** The variance of a ratio around its contract's true premium, for a volume of 1. */
  public OptionalDouble withinVariance() {
    return number("within_variance");
  }

  /** The variance of the true premiums. */
  public OptionalDouble betweenVariance() {
    return number("between_variance");
  }

  /**
   * Any numeric column, such as {@code k} or {@code between_variance_upper}.
   *
   * @throws InvalidJobException if this model has no such column
   */
  public OptionalDouble number(String column) {
    List<String> numeric =
        Stream.of(row.schema().fields())
            .skip(keys)
            .filter(field -> field.dataType() instanceof NumericType)
            .map(StructField::name)
            .toList();
    if (!numeric.contains(column)) {
      throw new InvalidJobException(
          "The model has no parameter '" + column + "'." + Spelling.suggestion(column, numeric));
    }
    return row.get(row.fieldIndex(column)) instanceof Number number
        ? OptionalDouble.of(number.doubleValue())
        : OptionalDouble.empty();
  }

  /** Compares as text, so that 7 finds the segment whether its column holds ints, longs or text. */
  boolean isOf(Object... values) {
    return text(segment()).equals(text(Arrays.asList(values)));
  }

  private static List<String> text(List<Object> values) {
    return values.stream().map(String::valueOf).toList();
  }

  @Override
  public String toString() {
    return row.json();
  }
}
