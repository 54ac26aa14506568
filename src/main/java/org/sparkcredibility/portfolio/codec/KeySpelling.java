package org.sparkcredibility.portfolio.codec;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;

/** Spells another table's key as a column of the experience spells the same value. */
public final class KeySpelling {
  /** A number without a leading zero, which would make it a code: 017 is not 17. */
  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9]\\d{0,37})(\\.\\d{1,38}(E-?\\d\\d?)?)?");

  private KeySpelling() {}

  /** The text as a numeric column would spell its value; unchanged if the column cannot hold it. */
  public static String as(DataType type, String text) {
    if (!(type instanceof NumericType) || !NUMBER.matcher(text).matches()) {
      return text;
    }
    BigDecimal number = new BigDecimal(text);
    String spelled;
    if (type instanceof DoubleType) {
      spelled = Double.toString(number.doubleValue());
    } else if (type instanceof FloatType) {
      spelled = Float.toString(number.floatValue());
    } else {
      int scale = type instanceof DecimalType decimal ? decimal.scale() : 0;
      spelled = number.setScale(scale, java.math.RoundingMode.DOWN).toPlainString();
    }
    return !spelled.endsWith("Infinity") && new BigDecimal(spelled).compareTo(number) == 0
        ? spelled
        : text;
  }
}
