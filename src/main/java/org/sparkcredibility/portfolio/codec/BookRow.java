package org.sparkcredibility.portfolio.codec;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Contract;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.TableLayout;

/**
 * A row of a renewal book, with its contract's experience.
 *
 * @param cells what the result repeats: a run with the packed key and then, for each kept column, a
 *     whole number that is 0 for a blank, or 1 and the value
 * @param current its current rate; NaN if it has none
 * @param loading from its column; 1 if there is none
 * @param expense from its column, for each unit of volume; 0 if there is none
 * @param history without observations for new business
 * @param known whether the experience has the contract
 * @param first whether no earlier row had this known contract
 * @param inOtherCase for an unknown row with a current rate, a contract whose key differs only in
 *     case
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record BookRow(
    byte[] cells,
    PackedKey key,
    double volume,
    double current,
    double loading,
    double expense,
    RiskProfile profile,
    History history,
    boolean known,
    boolean first,
    @Nullable Contract inOtherCase) {
  /** Reads the key at the start of some cells. */
  public static PackedKey key(TableLayout book, byte[] bytes, ByteSource in) {
    return new PackedKey(book.keys(), bytes, in.skipRun(), in.position());
  }

  /** Reads cells into the start of a row of the result: the keys, and then the kept columns. */
  public static void copy(
      TableLayout book, List<KeyColumn> kept, byte[] bytes, int from, @Nullable Object[] row) {
    ByteSource in = new ByteSource(bytes, from);
    key(book, bytes, in).copyTo(row);
    int at = book.keys().count();
    for (KeyColumn column : kept) {
      row[at++] =
          in.nextWhole() == 0 ? null : column.whole() ? (Object) in.nextWhole() : in.nextText();
    }
  }
}
