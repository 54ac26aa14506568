package org.sparkcredibility.numerics;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BiConsumer;

/** The few values with the highest rank. Of equal ones, those that came first stay. */
public final class Top<T extends Serializable> implements Serializable {

  private final int size;
  private final PriorityQueue<Ranked<T>> kept = new PriorityQueue<>();

  private record Ranked<T extends Serializable>(double rank, T value)
      implements Serializable, Comparable<Ranked<T>> {
    @Override
    public int compareTo(Ranked<T> other) {
      return Double.compare(rank, other.rank);
    }
  }

  public Top(int size) {
    this.size = size;
  }

  /** Whether a value of this rank would be kept, and so is worth making. */
  public boolean wants(double rank) {
    return kept.size() < size || rank > kept.element().rank();
  }

  public void offer(double rank, T value) {
    if (wants(rank)) {
      kept.add(new Ranked<>(rank, value));
      if (kept.size() > size) {
        kept.remove();
      }
    }
  }

  public void merge(Top<T> other) {
    other.forEach(this::offer);
  }

  /** Hands out each value after its rank, in no particular order. */
  public void forEach(BiConsumer<Double, T> taker) {
    kept.forEach(own -> taker.accept(own.rank(), own.value()));
  }

  /** The values that were kept, highest rank first. */
  public List<T> values() {
    return kept.stream().sorted(Comparator.reverseOrder()).map(Ranked::value).toList();
  }
}
