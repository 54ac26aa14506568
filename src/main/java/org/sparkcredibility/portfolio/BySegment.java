package org.sparkcredibility.portfolio;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.codec.ByteTable;
import org.sparkcredibility.portfolio.codec.PackedKey;
import org.sparkcredibility.portfolio.validation.Keys;

/** One value for each segment within a task, found without decoding the keys again. */
final class BySegment<T> {
  private final ByteTable segments = new ByteTable();
  private final List<T> values = new ArrayList<>();
  private final boolean single;
  private final Function<Segment, T> start;

  BySegment(Keys keys, Function<Segment, T> start) {
    this.single = keys.segments().isEmpty();
    this.start = start;
  }

  T of(History history) {
    PackedKey key = PackedKey.of(history);
    int number = single ? 0 : key.internSegment(segments);
    if (number == values.size()) {
      values.add(start.apply(key.segment()));
    }
    return values.get(number);
  }
}
