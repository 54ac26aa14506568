package org.sparkcredibility.run.fit;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.History;

/**
 * The contracts that one fit of a backtest does not see. A contract lies in one fold with all its
 * rows, so none of its experience reaches the fit that predicts it.
 *
 * @param column whose value names a contract's fold; null to deal contracts out by their keys
 * @param name that value, or the fold's number from 1
 */
public record Fold(@Nullable String column, String name, int index, int count)
    implements Serializable {
  /** Whether a contract, which must have experience, lies in this fold. */
  public boolean holds(History history) {
    return column == null
        ? Math.floorMod(history.contract().hash(), count) == index
        : history.rows().profile(0).category(column, 0).equals(name);
  }
}
