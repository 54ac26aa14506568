package org.sparkcredibility.model;

import java.util.SplittableRandom;

/** Who a history belongs to. */
public interface Contract {
  /** New business that has no keys. */
  Contract NEW = new Named("new business");

  /** A contract of which only the label is known. */
  record Named(String label) implements Contract {
    @Override
    public String level(String column) {
      throw new IllegalStateException(label + " has no levels");
    }

    @Override
    public long hash() {
      return new SplittableRandom(label.hashCode()).nextLong();
    }
  }

  /** The contract's keys, for a message: {@code policy = 17}. */
  String label();

  /** The contract's value in one column of the hierarchy, as text. */
  String level(String column);

  /** A well-mixed hash of the keys, the same for any row order and partitioning. */
  long hash();
}
