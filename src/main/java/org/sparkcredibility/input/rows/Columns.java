package org.sparkcredibility.input.rows;

import org.apache.spark.sql.Column;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.text.CellText;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.Notation.DateOrder;
import org.sparkcredibility.text.Notation.DecimalMark;

/** Refers to Spark's columns by name, and attaches a notation to them. */
public final class Columns {
  private static final String NOTATION = "credibility.notation";

  private Columns() {}

  /** The column of exactly this name, whatever dots, spaces or backticks it has. */
  public static Column named(String name) {
    return functions.col("`" + name.replace("`", "``") + "`");
  }

  /** Whether a cell has a value, which the texts NA and NULL are not. */
  public static Column isFilled(Column cell) {
    UDF1<@Nullable String, Boolean> filled = text -> text != null && !CellText.isMissing(text);
    return functions.udf(filled, DataTypes.BooleanType).apply(cell.cast(DataTypes.StringType));
  }

  /** The notation attached to a column, or {@link Notation#AUTO}. */
  public static Notation notation(StructField field) {
    if (!field.metadata().contains(NOTATION)) {
      return Notation.AUTO;
    }
    Metadata stored = field.metadata().getMetadata(NOTATION);
    return new Notation(
        DecimalMark.valueOf(stored.getString("decimal")),
        DateOrder.valueOf(stored.getString("dates")),
        stored.getBoolean("pointInDoubt"),
        stored.getString("source"));
  }

  public static Metadata metadata(Notation notation) {
    Metadata stored =
        new MetadataBuilder()
            .putString("decimal", notation.decimal().name())
            .putString("dates", notation.dates().name())
            .putBoolean("pointInDoubt", notation.pointInDoubt())
            .putString("source", notation.source())
            .build();
    return new MetadataBuilder().putMetadata(NOTATION, stored).build();
  }
}
