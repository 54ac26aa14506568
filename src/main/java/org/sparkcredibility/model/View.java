package org.sparkcredibility.model;

import java.io.Serializable;

/** Changes a history before a method sees it. It travels to the executors with what it captures. */
public interface View extends Serializable {
  View AS_IT_IS = history -> history;

  History apply(History history);

  /** A view for each segment. */
  interface BySegment extends Serializable {
    View of(Segment segment);
  }
}
