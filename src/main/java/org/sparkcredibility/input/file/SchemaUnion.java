package org.sparkcredibility.input.file;

import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.text.ColumnNames;

/** Joins files of different schemas by the names of their columns. */
public record SchemaUnion(SourceSpec spec) {
  private static final Set<DataType> WHOLE =
      Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType, DataTypes.LongType);
  private static final Set<DataType> FLOATING = Set.of(DataTypes.FloatType, DataTypes.DoubleType);

  /** Refuses a file that lacks a column of the job, which Spark would fill with nulls. */
  Dataset<Row> of(Map<DataFile, Dataset<Row>> parts) {
    List<String> names =
        ColumnNames.union(parts.values().stream().map(part -> List.of(part.columns())).toList());
    List<String> required = spec.required(names);
    Map<String, DataType> types = new HashMap<>();
    for (Dataset<Row> part : parts.values()) {
      for (StructField field : part.schema().fields()) {
        types.merge(ColumnNames.fold(field.name()), field.dataType(), SchemaUnion::commonType);
      }
    }
    List<Dataset<Row>> aligned = new ArrayList<>();
    for (var part : parts.entrySet()) {
      List<String> own = List.of(part.getValue().columns());
      List<Column> columns = new ArrayList<>();
      for (String name : names) {
        DataType type = Objects.requireNonNull(types.get(ColumnNames.fold(name)));
        String found = ColumnNames.find(name, own, part.getKey().name());
        if (found != null) {
          requireExactKey(part.getValue().schema().apply(found), type, part.getKey());
        } else if (required.contains(name)) {
          throw part.getKey().lacking(name, own);
        }
        columns.add((found == null ? lit(null) : Columns.named(found)).cast(type).as(name));
      }
      aligned.add(part.getValue().select(columns.toArray(Column[]::new)));
    }
    return aligned.stream().reduce(Dataset::union).orElseThrow();
  }

  /** A type that holds the values of both, and keeps different keys apart. */
  public static DataType commonType(DataType a, DataType b) {
    if (a.equals(b) || b.equals(DataTypes.NullType)) {
      return a;
    }
    if (a.equals(DataTypes.NullType)) {
      return b;
    }
    if (WHOLE.contains(a) && WHOLE.contains(b)) {
      return DataTypes.LongType;
    }
    if (exact(a) instanceof DecimalType x && exact(b) instanceof DecimalType y) {
      int scale = Math.max(x.scale(), y.scale());
      int digits = Math.max(x.precision() - x.scale(), y.precision() - y.scale()) + scale;
      return digits <= DecimalType.MAX_PRECISION()
          ? DataTypes.createDecimalType(digits, scale)
          : DataTypes.DoubleType;
    }
    return a instanceof NumericType && b instanceof NumericType
        ? DataTypes.DoubleType
        : DataTypes.StringType;
  }

  private static DataType exact(DataType type) {
    return WHOLE.contains(type) ? DataTypes.createDecimalType(19, 0) : type;
  }

  /**
   * Refuses a key that is a double in only some files: long keys would merge, or 17.0 differ from
   * 17.
   */
  private void requireExactKey(StructField own, DataType common, DataFile file) {
    boolean changed = !own.dataType().equals(common) && !own.dataType().equals(DataTypes.NullType);
    if (changed
        && spec.isLabel(own.name())
        && (FLOATING.contains(own.dataType()) || FLOATING.contains(common))) {
      throw new InvalidDataException(
          "The key '%s' is of type %s in %s, and of another in other files, so keys could be confused. Give it one type in all."
              .formatted(own.name(), own.dataType().simpleString(), file.name()));
    }
  }
}
