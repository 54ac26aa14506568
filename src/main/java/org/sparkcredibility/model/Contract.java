package org.sparkcredibility.model;

/** Who a history belongs to. */
public interface Contract {

  /** The contract's keys, for a message: {@code policy = 17}. */
  String label();

  /** The contract's value in one column of the hierarchy, as text. */
  String level(String column);

  /** A well-mixed hash of the keys, the same for any row order and partitioning. */
  long hash();
}
