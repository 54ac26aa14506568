package org.sparkcredibility.model;

/** What one pass sums over the contracts of one segment. It must not grow with their number. */
public interface Summary<S extends Summary<S>> extends Mergeable<S> {

  /** Takes in a contract that has at least one observation. */
  void add(History history);
}
