package org.sparkcredibility.portfolio;

import java.util.Arrays;

/** A map from pairs of indices to an int, without an object for each. */
final class PairTable {
  static final int ABSENT = -1;

  /** A pair plus one; 0 is free. */
  private long[] pairs = new long[64];

  private int[] values = new int[64];
  private int size;

  /** Forgets the pairs and keeps the room. */
  void clear() {
    Arrays.fill(pairs, 0);
    size = 0;
  }

  int get(int first, int second) {
    int slot = slot(pair(first, second));
    return pairs[slot] == 0 ? ABSENT : values[slot];
  }

  void put(int first, int second, int value) {
    long pair = pair(first, second);
    int slot = slot(pair);
    values[slot] = value;
    if (pairs[slot] == 0) {
      pairs[slot] = pair;
      if (++size * 2 > pairs.length) {
        grow();
      }
    }
  }

  private static long pair(int first, int second) {
    return ((long) first << 32 | second) + 1;
  }

  private int slot(long pair) {
    int mask = pairs.length - 1;
    int slot = (int) ((pair * 0x9E3779B97F4A7C15L) >>> Long.numberOfLeadingZeros(mask));
    while (pairs[slot] != 0 && pairs[slot] != pair) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void grow() {
    long[] oldPairs = pairs;
    int[] oldValues = values;
    pairs = new long[2 * oldPairs.length];
    values = new int[pairs.length];
    for (int i = 0; i < oldPairs.length; i++) {
      if (oldPairs[i] != 0) {
        int slot = slot(oldPairs[i]);
        pairs[slot] = oldPairs[i];
        values[slot] = oldValues[i];
      }
    }
  }
}
