package org.sparkcredibility.python;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.portfolio.validation.KeyColumn;

/**
 * Some rows of one column, as NumPy makes and reads them without a loop.
 *
 * @param type Spark's name of the column's type, such as {@code bigint} or {@code date}
 * @param cells eight little-endian bytes a row: a double, a long, 0 or 1 for a boolean, or for any
 *     other type the index of its label
 * @param filled a byte a row, which is 0 for null
 * @param labels a JSON array of texts, in UTF-8
 */
@SuppressWarnings("ArrayRecordComponent") // Py4J passes only byte arrays by value.
public record PackedColumn(String type, byte[] cells, byte[] filled, byte[] labels)
    implements Serializable {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The type in which a column's values travel. */
  static DataType travelling(DataType type) {
    if (KeyColumn.isWhole(type)) {
      return DataTypes.LongType;
    }
    if (type instanceof DoubleType || type instanceof FloatType) {
      return DataTypes.DoubleType;
    }
    return type instanceof BooleanType ? type : DataTypes.StringType;
  }

  /** Packs one column of rows whose values are in the types that travel. */
  static PackedColumn of(String type, List<Row> rows, int column) {
    byte[] bytes = new byte[Long.BYTES * rows.size()];
    ByteBuffer cells = littleEndian(bytes);
    byte[] filled = new byte[rows.size()];
    Map<Object, Integer> labels = new LinkedHashMap<>();
    for (int i = 0; i < rows.size(); i++) {
      Object value = rows.get(i).get(column);
      filled[i] = (byte) (value == null ? 0 : 1);
      if (value instanceof Double number) {
        cells.putDouble(number);
      } else if (value instanceof Long whole) {
        cells.putLong(whole);
      } else if (value instanceof Boolean flag) {
        cells.putLong(flag ? 1 : 0);
      } else {
        cells.putLong(value == null ? 0 : labels.computeIfAbsent(value, unused -> labels.size()));
      }
    }
    String json = JSON.valueToTree(labels.keySet()).toString();
    return new PackedColumn(type, bytes, filled, json.getBytes(UTF_8));
  }

  /** Each row's value, in the type that travels. */
  IntFunction<@Nullable Object> reader(DataType travelling) throws IOException {
    ByteBuffer buffer = littleEndian(cells);
    String[] texts = JSON.readValue(labels, String[].class);
    return row -> {
      if (filled[row] == 0) {
        return null;
      }
      long bits = buffer.getLong(Long.BYTES * row);
      if (travelling instanceof DoubleType) {
        return Double.longBitsToDouble(bits);
      }
      if (travelling instanceof BooleanType) {
        return bits != 0;
      }
      return travelling instanceof StringType ? texts[(int) bits] : (Object) bits;
    };
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
