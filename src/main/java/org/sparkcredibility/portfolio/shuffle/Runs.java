package org.sparkcredibility.portfolio.shuffle;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A counting sort: owner j's items are {@code members[starts[j] .. starts[j + 1])}. */
final class Runs {
  final int[] starts;
  final int[] members;

  /**
   * Sorts items by their owners.
   *
   * @param order the items in the order that each owner's are to keep; null for 0, 1, 2 ...
   */
  Runs(int[] ownerOf, int items, int owners, int @Nullable [] order) {
    starts = new int[owners + 1];
    for (int i = 0; i < items; i++) {
      starts[ownerOf[order == null ? i : order[i]] + 1]++;
    }
    for (int j = 0; j < owners; j++) {
      starts[j + 1] += starts[j];
    }
    int[] next = Arrays.copyOf(starts, owners);
    members = new int[items];
    for (int at = 0; at < items; at++) {
      int i = order == null ? at : order[at];
      members[next[ownerOf[i]]++] = i;
    }
  }

  int size(int owner) {
    return starts[owner + 1] - starts[owner];
  }
}
