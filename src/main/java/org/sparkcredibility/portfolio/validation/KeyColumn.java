package org.sparkcredibility.portfolio.validation;

import static org.apache.spark.sql.functions.unhex;

import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructType;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.rows.ScanColumn;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Segment;
import scala.Option;

/**
 * A column that identifies contracts, segments or levels.
 *
 * @param whole whether its values travel as whole numbers. All others travel as text that depends
 *     on no setting of the session, from which the type is restored.
 */
public record KeyColumn(String name, DataType type, boolean whole) implements Serializable {
  public KeyColumn {
    // A key that had a collation has become one spelling, and Spark 3.5 knows no such type.
    type = type instanceof StringType ? DataTypes.StringType : type;
    requireUsable(name, type);
  }

  static void requireUsable(String name, DataType type) {
    if (type instanceof StructType || type instanceof ArrayType || type instanceof MapType) {
      throw new InvalidJobException(
          "Column '%s' is of type %s, which cannot be a key.".formatted(name, type.simpleString()));
    }
  }

  public static boolean isWhole(DataType type) {
    return type instanceof LongType
        || type instanceof IntegerType
        || type instanceof ShortType
        || type instanceof ByteType;
  }

  public static List<String> names(List<KeyColumn> columns) {
    return columns.stream().map(KeyColumn::name).toList();
  }

  /** This column as it is read from a stored table, into a cell of a cursor. */
  public ScanColumn scanned(int cell) {
    return ScanColumn.of(
        name, Role.CONTRACT, type, whole ? ScanColumn.Form.WHOLE : ScanColumn.Form.KEY, cell);
  }

  /** Gives a column of whole numbers or text this column's name and type again. */
  public Column restore(Column travelled) {
    return (type instanceof BinaryType ? unhex(travelled) : travelled.cast(type)).as(name);
  }

  /** The number by which Spark stores a timestamp or an interval that travelled as this text. */
  public static long asLong(String travelled, DataType type) {
    Cast cast =
        new Cast(Literal.create(travelled, DataTypes.StringType), type, Option.apply("UTC"));
    return ((Number) cast.eval(null)).longValue();
  }

  /** Orders two values, as longs or as text, for a reader. */
  public int compare(Object one, Object other) {
    if (one instanceof Long left && other instanceof Long right) {
      return Long.compare(left, right);
    }
    String left = one.toString();
    String right = other.toString();
    int bySize =
        type instanceof NumericType
            ? Double.compare(Double.parseDouble(left), Double.parseDouble(right))
            : 0;
    return bySize != 0 ? bySize : Segment.compare(List.of(left), List.of(right));
  }
}
