package org.sparkcredibility.portfolio;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where the executors find each thing in the selected rows of the experience and of the claims.
 *
 * @param claims null without a claims table
 */
public record Layout(Keys keys, Table input, @Nullable Table claims) implements Serializable {

  /**
   * One table's columns.
   *
   * @param keys in the order of a packed key; the claims may have only the first few
   * @param fault the reader's reason for finding a row malformed
   */
  public record Table(
      String name,
      List<Cell> keys,
      @Nullable Cell period,
      @Nullable Cell volume,
      @Nullable Cell value,
      @Nullable Cell squares,
      @Nullable Cell fault,
      Mapping.Rules rules)
      implements Serializable {}

  /**
   * One column.
   *
   * @param index its place in a selected row
   * @param days whether it holds dates as days since 1970
   */
  public record Cell(String name, int index, Notation notation, boolean days)
      implements Serializable {}

  /** Whether each claim belongs to a period, not just to a contract. */
  public boolean claimsHavePeriods() {
    return claims != null && claims.period() != null;
  }

  /** How many of the packed key columns tie a claim to its exposure, and so choose the bucket. */
  int matchedKeys() {
    return (claims == null ? input : claims).keys().size();
  }
}
