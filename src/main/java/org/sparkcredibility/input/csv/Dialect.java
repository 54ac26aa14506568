package org.sparkcredibility.input.csv;

import java.io.Serializable;
import org.sparkcredibility.input.text.Records;

/**
 * How a file separates its fields, and how many a sound row may have. Any other number means that a
 * delimiter was lost or added, and so that values may stand under the wrong names.
 *
 * @param trustQuotes whether quotes may enclose lines that look like rows of their own
 * @param header the fields of the header; like the other numbers, 0 while that is unknown
 * @param named those up to its last name
 * @param needed those up to the last one that is usually filled
 * @param usual the fields of most rows
 */
record Dialect(byte delimiter, boolean trustQuotes, int header, int named, int needed, int usual)
    implements Serializable {
  boolean fits(Records row) {
    int count = row.count();
    if (count == header || count < named) {
      return count >= needed;
    }
    // Where the last column is usually empty, one more empty field may hide a shift to the right.
    return row.isBlankFrom(named) && (count == named || count == usual || needed == named);
  }
}
