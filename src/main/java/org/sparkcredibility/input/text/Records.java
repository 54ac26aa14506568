package org.sparkcredibility.input.text;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Cell;

/** A cursor over the records of a CSV file or the rows of a sheet. */
public interface Records extends AutoCloseable {
  /** Where the record starts that {@link #advance} reads next: an offset, or a row's number. */
  long position();

  /** Moves to the next record; false at the end. */
  boolean advance();

  /** The number of fields. Those beyond it read as empty. */
  int count();

  /** Whether all fields from this one on are empty. */
  boolean isBlankFrom(int field);

  /** Sets the cell to the field's trimmed text; false if that is not in the file's encoding. */
  boolean readText(int field, Cell cell);

  /** Sets the cell to the field's number; false unless it is stored as one, as in a workbook. */
  default boolean readNumber(int field, Cell cell) {
    return false;
  }

  /** Why the record is malformed, as in "has a broken quote"; null for a sound one. */
  default @Nullable String fault() {
    return null;
  }

  default String text(int field) {
    Cell cell = new Cell();
    return readText(field, cell) ? cell.text() : "\uFFFD";
  }

  default List<String> texts() {
    return IntStream.range(0, count()).mapToObj(this::text).toList();
  }

  @Override
  default void close() {}
}
