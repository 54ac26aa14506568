package org.sparkcredibility.portfolio;

import java.io.Serializable;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructField;

/**
 * How a text column writes its numbers and dates. Readers attach it to the column's metadata.
 *
 * @param pointInDoubt whether, with no known decimal mark, 1.234 may be a thousand and more, as in
 *     a file separated by semicolons
 * @param source the block of the job whose settings decide: input or claims
 */
public record Notation(DecimalMark decimal, DateOrder dates, boolean pointInDoubt, String source)
    implements Serializable {

  /** Nothing is known. */
  public static final Notation AUTO = new Notation(DecimalMark.AUTO, DateOrder.AUTO);

  private static final String KEY = "credibility.notation";

  /** What stands between the whole part of a number and its fraction. */
  public enum DecimalMark {
    AUTO,
    POINT,
    COMMA
  }

  /** Whether 03/04/2025 starts with the day or the month. */
  public enum DateOrder {
    AUTO,
    DMY,
    MDY
  }

  /** The notation that a job states. */
  public Notation(DecimalMark decimal, DateOrder dates) {
    this(decimal, dates, false, "input");
  }

  /** The notation attached to a column, or {@link #AUTO}. */
  public static Notation of(StructField field) {
    if (!field.metadata().contains(KEY)) {
      return AUTO;
    }
    Metadata stored = field.metadata().getMetadata(KEY);
    return new Notation(
        DecimalMark.valueOf(stored.getString("decimal")),
        DateOrder.valueOf(stored.getString("dates")),
        stored.getBoolean("pointInDoubt"),
        stored.getString("source"));
  }

  /** The metadata from which {@link #of} reads this back. */
  public Metadata toMetadata() {
    Metadata stored =
        new MetadataBuilder()
            .putString("decimal", decimal.name())
            .putString("dates", dates.name())
            .putBoolean("pointInDoubt", pointInDoubt)
            .putString("source", source)
            .build();
    return new MetadataBuilder().putMetadata(KEY, stored).build();
  }
}
