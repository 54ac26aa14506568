package org.sparkcredibility.portfolio.shuffle;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.sparkcredibility.portfolio.codec.Chunk;
import org.sparkcredibility.portfolio.validation.Rejection;
import org.sparkcredibility.portfolio.validation.RowCount;

/** Counts one table's invalid rows in one task and, if they are to be skipped, keeps them. */
final class Rejections {
  private final RowCount count;
  private final boolean keep;
  private final List<Rejection> waiting = new ArrayList<>();

  Rejections(RowCount count, boolean keep) {
    this.count = count;
    this.keep = keep;
  }

  void add(Rejection rejection) {
    count.reject(rejection);
    if (keep) {
      waiting.add(rejection);
    }
  }

  /** Hands over, as one chunk, the rows that were kept since the last time. */
  void flush(Consumer<byte[]> out) {
    if (!waiting.isEmpty()) {
      out.accept(Chunk.of(Chunk.REJECTIONS, waiting.toArray(Rejection[]::new)));
      waiting.clear();
    }
  }
}
