package org.sparkcredibility.model;

import java.io.Serializable;

/** A state of bounded size that is built in parts, on executors, and then added up. */
public interface Mergeable<S extends Mergeable<S>> extends Serializable {

  /** Adds another part to this one. The other part is not used again. */
  void merge(S other);
}
