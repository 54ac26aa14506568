package org.sparkcredibility.portfolio;

import java.util.Arrays;
import org.apache.commons.codec.digest.MurmurHash3;

/** Numbers distinct runs of bytes 0, 1, 2 ... as they come, without an object for each. */
final class ByteTable {
  // Not the seed that chooses the bucket, or a bucket's keys would crowd into a few slots.
  private static final int SEED = 0x5bd1e995;

  private final ByteSink runs = new ByteSink();
  private int[] starts = new int[33];
  private int[] hashes = new int[32];

  /** A run's number plus one; 0 is free. */
  private int[] slots = new int[64];

  private int size;
  private int latest;

  /** Forgets the runs and keeps the room. */
  void clear() {
    Arrays.fill(slots, 0);
    runs.clear();
    size = 0;
  }

  int size() {
    return size;
  }

  byte[] array() {
    return runs.array();
  }

  int start(int number) {
    return starts[number];
  }

  int end(int number) {
    return starts[number + 1];
  }

  /** The number of a run, or -1. */
  int find(byte[] bytes, int from, int to) {
    return slots[slot(bytes, from, to, hash(bytes, from, to))] - 1;
  }

  /** The number of a run, which is {@link #size()} so far if it is new. */
  int intern(byte[] bytes, int from, int to) {
    // Rows come in runs of one period, and contracts often in a single segment.
    if (latest >= size || !holds(latest, bytes, from, to)) {
      latest = add(bytes, from, to);
    }
    return latest;
  }

  private boolean holds(int number, byte[] bytes, int from, int to) {
    int offset = start(number) - from;
    if (end(number) - offset != to) {
      return false;
    }
    // From the end, where keys tend to differ; they are too short for Arrays.equals to pay.
    byte[] own = runs.array();
    for (int i = to - 1; i >= from; i--) {
      if (own[i + offset] != bytes[i]) {
        return false;
      }
    }
    return true;
  }

  private int add(byte[] bytes, int from, int to) {
    int hash = hash(bytes, from, to);
    int slot = slot(bytes, from, to, hash);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    runs.putRaw(bytes, from, to - from);
    hashes[size] = hash;
    slots[slot] = ++size;
    starts[size] = runs.size();
    if (size == hashes.length) {
      grow();
    }
    return size - 1;
  }

  private static int hash(byte[] bytes, int from, int to) {
    return MurmurHash3.hash32x86(bytes, from, to - from, SEED);
  }

  private int slot(byte[] bytes, int from, int to, int hash) {
    int mask = slots.length - 1;
    for (int slot = hash & mask; ; slot = (slot + 1) & mask) {
      int number = slots[slot] - 1;
      if (number < 0 || (hashes[number] == hash && holds(number, bytes, from, to))) {
        return slot;
      }
    }
  }

  private void grow() {
    hashes = Arrays.copyOf(hashes, 2 * size);
    starts = Arrays.copyOf(starts, 2 * size + 1);
    slots = new int[4 * size];
    int mask = slots.length - 1;
    for (int number = 0; number < size; number++) {
      int slot = hashes[number] & mask;
      while (slots[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      slots[slot] = number + 1;
    }
  }
}
