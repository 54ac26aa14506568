package org.sparkcredibility.portfolio;

import static org.apache.spark.sql.functions.date_format;
import static org.apache.spark.sql.functions.hex;
import static org.apache.spark.sql.functions.isnan;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.unhex;
import static org.apache.spark.sql.functions.when;

import java.io.Serializable;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.ByteType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.ShortType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampType;
import org.sparkcredibility.InvalidJobException;

/**
 * A column that identifies contracts, segments or levels.
 *
 * @param whole whether its values travel as whole numbers; all others travel as the bytes of their
 *     text, from which the type is restored
 */
public record KeyColumn(String name, DataType type, boolean whole) implements Serializable {

  public KeyColumn {
    if (type instanceof StructType || type instanceof ArrayType || type instanceof MapType) {
      throw new InvalidJobException(
          "Column '%s' is of type %s, which cannot be a key.".formatted(name, type.simpleString()));
    }
  }

  static boolean isWhole(DataType type) {
    return type instanceof LongType
        || type instanceof IntegerType
        || type instanceof ShortType
        || type instanceof ByteType;
  }

  /** The type in which the values travel. */
  public DataType packedType() {
    return whole ? DataTypes.LongType : DataTypes.BinaryType;
  }

  /** Turns a column of this key, which the claims may hold in a type of their own, into that. */
  Column pack(Column column, DataType actual) {
    return (whole ? column : text(column, actual)).cast(packedType());
  }

  private static Column text(Column column, DataType type) {
    if (type instanceof TimestampType) {
      // The offset tells apart the two hours that share a local time in autumn.
      return date_format(column, "yyyy-MM-dd HH:mm:ss.SSSSSSXXXXX");
    }
    if (type instanceof DoubleType || type instanceof FloatType) {
      return when(not(isnan(column)), column).cast(DataTypes.StringType);
    }
    return type instanceof BinaryType ? hex(column) : column.cast(DataTypes.StringType);
  }

  /** Gives packed values, or their text, this column's name and type again. */
  public Column restore(Column packed) {
    Column value = whole ? packed : packed.cast(DataTypes.StringType);
    return (type instanceof BinaryType ? unhex(value) : value.cast(type)).as(name);
  }
}
