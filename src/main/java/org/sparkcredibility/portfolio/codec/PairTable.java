package org.sparkcredibility.portfolio.codec;

import java.util.Arrays;

/**
 * A map to an int from a pair of indices, or from any long but the least, without an object for
 * each.
 */
public final class PairTable {
  public static final int ABSENT = -1;

  /** The hash table: in each slot a key with its top bit flipped, or 0 if it is free. */
  private long[] pairs = new long[64];

  private int[] values = new int[64];
  private int size;

  /** Forgets the pairs and keeps the room. */
  public void clear() {
    Arrays.fill(pairs, 0);
    size = 0;
  }

  public int get(int first, int second) {
    return get(pair(first, second));
  }

  public int get(long key) {
    int slot = slot(key ^ Long.MIN_VALUE);
    return pairs[slot] == 0 ? ABSENT : values[slot];
  }

  public void put(int first, int second, int value) {
    put(pair(first, second), value);
  }

  public void put(long key, int value) {
    long pair = key ^ Long.MIN_VALUE;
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
    return (long) first << 32 | second;
  }

  private int slot(long pair) {
    int mask = pairs.length - 1;
    int slot = (int) ((pair * ByteHash.GOLDEN) >>> Long.numberOfLeadingZeros(mask));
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
