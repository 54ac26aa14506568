package org.sparkcredibility.engine;

import java.io.Serializable;
import java.util.Set;
import org.sparkcredibility.method.Method;
import org.sparkcredibility.method.Needs;
import org.sparkcredibility.portfolio.History;
import org.sparkcredibility.portfolio.Period;

/** The experience that one fit may see: everything but the periods that are held back. */
record Window(Set<Period> heldBack) implements Serializable {
  static final Window ALL = new Window(Set.of());

  History visible(History history) {
    return heldBack.isEmpty() ? history : history.within(period -> !heldBack.contains(period));
  }

  /** A history as a method expects it. */
  static History seenBy(Method method, History history) {
    return method.needs().claims() == Needs.Detail.NONE ? history : history.byClaims();
  }
}
