package org.sparkcredibility.model.method.minimax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.model.Presentation;
import org.sparkcredibility.model.PriceColumn;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.estimation.Intervals;

/** Shows the worst-case error, and the intervals that the box came from. */
record BoxPresentation(@Nullable Intervals intervals) implements Presentation {
  @Override
  public List<PriceColumn> priceColumns() {
    return PriceColumn.of(List.of(Minimax.WORST_CASE));
  }

  @Override
  public List<Exhibit> exhibits(Solution segment) {
    return intervals == null ? List.of() : intervals.exhibits(segment);
  }
}
