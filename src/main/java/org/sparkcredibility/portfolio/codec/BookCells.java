package org.sparkcredibility.portfolio.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.types.NumericType;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.RowCursor;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.TableLayout;

/**
 * The keys of a renewal book's row as the experience would have them, and the cells that its result
 * repeats.
 */
public final class BookCells {
  private final boolean matches;
  private final Cell[] theirKeys;
  private final Cell[] ownKeys;
  private final Cell[] kept;
  private final List<KeyColumn> keptColumns;
  private final List<KeyColumn> theirColumns;
  private final int contractColumns;
  private final KeyPacker ownKey;

  public BookCells(RowCursor cursor, TableLayout book, TableLayout experience) {
    this.matches = experience.hasContracts();
    this.ownKeys = KeyPacker.cells(book.keyCells(), cursor);
    this.kept = KeyPacker.cells(book.all(Role.KEPT), cursor);
    this.keptColumns = book.kept();
    this.theirColumns = experience.keys().packed();
    this.contractColumns = experience.keys().contract().size();
    this.theirKeys = Stream.generate(Cell::new).limit(ownKeys.length).toArray(Cell[]::new);
    this.ownKey = new KeyPacker(ownKeys, 0);
  }

  /**
   * Packs the key that finds a row's bucket. Where the experience has no contracts, any bucket will
   * do.
   */
  public KeyPacker theirKey(int sharedKeys) {
    return matches ? new KeyPacker(theirKeys, sharedKeys) : new KeyPacker(ownKeys, ownKeys.length);
  }

  /**
   * Fills {@link #theirKeys} from the cursor's row; false if the experience cannot have such a key.
   */
  public boolean convertKeys() {
    boolean possible = matches;
    for (int i = 0; matches && i < ownKeys.length; i++) {
      possible &= convert(ownKeys[i], theirColumns.get(i), i < contractColumns, theirKeys[i]);
    }
    return possible;
  }

  /** Appends a run with the cells that {@link BookRow} describes. */
  public void write(ByteSink record) {
    int run = record.startRun();
    ownKey.pack(record, 1);
    for (int i = 0; i < kept.length; i++) {
      Cell cell = kept[i];
      record.putWhole(cell.isNull() ? 0 : 1);
      if (keptColumns.get(i).whole() && !cell.isNull()) {
        record.putWhole(cell.whole());
      } else if (!cell.isNull()) {
        record.putRun(cell.text().getBytes(UTF_8));
      }
    }
    record.endRun(run);
  }

  /**
   * Converts a key to the experience's type; false if it has no such value. Keys of different types
   * are compared as text, so 17 is "17" but not "017". A contract that the experience has as a
   * number is compared by value, so there 17 is 17.0 too.
   */
  private static boolean convert(Cell own, KeyColumn column, boolean byValue, Cell theirs) {
    boolean whole = column.whole();
    boolean respell = byValue && column.type() instanceof NumericType;
    if (own.isWhole() && whole) {
      theirs.setWhole(own.whole());
    } else if (own.isText() && !whole && !respell) {
      theirs.setText(own.bytes(), own.from(), own.to());
    } else if (whole) {
      String text = own.text();
      text = respell && text.indexOf('.') >= 0 ? KeySpelling.as(column.type(), text) : text;
      theirs.setWhole(org.apache.commons.lang3.math.NumberUtils.toLong(text, text.hashCode()));
      return text.equals(theirs.text());
    } else {
      byte[] text =
          (respell ? KeySpelling.as(column.type(), own.text()) : own.text()).getBytes(UTF_8);
      theirs.setText(text, 0, text.length);
    }
    return true;
  }
}
