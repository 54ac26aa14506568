package org.sparkcredibility.engine.renewal;

import org.sparkcredibility.history.Findings;
import org.sparkcredibility.history.Mergeable;

/** How a book's rows relate to the experience. */
public final class BookCounts implements Mergeable<BookCounts> {
  private static final long serialVersionUID = 1L;

  long newRows;
  long knownContracts;
  long zeroRates;
  long notConverged;
  final Findings unpriced = new Findings();
  final Findings newLevels = new Findings();

  /** The rows whose contract the experience does not have. */
  public long newRows() {
    return newRows;
  }

  public long unpricedRows() {
    return unpriced.total();
  }

  @Override
  public void merge(BookCounts other) {
    newRows += other.newRows;
    knownContracts += other.knownContracts;
    zeroRates += other.zeroRates;
    notConverged += other.notConverged;
    unpriced.merge(other.unpriced);
    newLevels.merge(other.newLevels);
  }
}
