package org.sparkcredibility.portfolio.codec;

import java.util.Arrays;

/** Numbers distinct runs of bytes 0, 1, 2 ... as they come, without an object for each. */
public final class ByteTable {

  private final ByteSink runs = new ByteSink();
  private int[] starts = new int[33];
  private long[] prints = new long[32];

  /** The hash table: in each slot a run's number plus one, or 0 if it is free. */
  private int[] slots = new int[64];

  private int size;

  /** Forgets the runs and keeps the room. */
  public void clear() {
    Arrays.fill(slots, 0);
    runs.clear();
    size = 0;
  }

  public int size() {
    return size;
  }

  public byte[] array() {
    return runs.array();
  }

  public int start(int number) {
    return starts[number];
  }

  public int end(int number) {
    return starts[number + 1];
  }

  /** The number of a run, or -1. */
  public int find(byte[] bytes, int from, int to) {
    return slots[slot(bytes, from, to, ByteHash.fingerprint(bytes, from, to))] - 1;
  }

  /** The number of a run, which is {@link #size()} so far if it is new. */
  public int intern(byte[] bytes, int from, int to) {
    long print = ByteHash.fingerprint(bytes, from, to);
    int slot = slot(bytes, from, to, print);
    return slots[slot] != 0 ? slots[slot] - 1 : add(bytes, from, to, print, slot);
  }

  private int add(byte[] bytes, int from, int to, long print, int slot) {
    runs.putRaw(bytes, from, to - from);
    prints[size] = print;
    slots[slot] = ++size;
    starts[size] = runs.size();
    if (size == prints.length) {
      grow();
    }
    return size - 1;
  }

  /** The slot that has a run, or would. A short run is its own fingerprint, and is not compared. */
  private int slot(byte[] bytes, int from, int to, long print) {
    for (int slot = home(print); ; slot = (slot + 1) & (slots.length - 1)) {
      int number = slots[slot] - 1;
      if (number < 0
          || (prints[number] == print && (print >= 0 || holds(number, bytes, from, to)))) {
        return slot;
      }
    }
  }

  private boolean holds(int number, byte[] bytes, int from, int to) {
    return Arrays.equals(runs.array(), start(number), end(number), bytes, from, to);
  }

  private int home(long print) {
    return (int) ((print * ByteHash.GOLDEN) >>> Long.numberOfLeadingZeros(slots.length - 1L));
  }

  private void grow() {
    prints = Arrays.copyOf(prints, 2 * size);
    starts = Arrays.copyOf(starts, 2 * size + 1);
    slots = new int[4 * size];
    for (int number = 0; number < size; number++) {
      int slot = home(prints[number]);
      while (slots[slot] != 0) {
        slot = (slot + 1) & (slots.length - 1);
      }
      slots[slot] = number + 1;
    }
  }
}
