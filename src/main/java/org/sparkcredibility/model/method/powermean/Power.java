package org.sparkcredibility.model.method.powermean;

import java.io.Serializable;
import org.sparkcredibility.model.History;
import org.sparkcredibility.text.Display;

/**
 * The map {@code (ratio / unit)^alpha}. No premium depends on the unit, which is 1 unless the
 * powers would then be too large or small to square.
 */
record Power(double alpha, double unit) implements Serializable {
  static final String NEGATIVE_RATIO = "negative-ratio";
  static final String OVERFLOW = "overflow";

  double of(double ratio) {
    return Math.pow(ratio / unit, alpha);
  }

  double inverse(double power) {
    return unit * Math.pow(power, 1 / alpha);
  }

  /** Whether every ratio has a power; a negative one has only its first. */
  boolean takes(History history) {
    for (int i = 0; i < history.observations(); i++) {
      if (history.ratio(i) < 0 && alpha != 1) {
        return false;
      }
    }
    return true;
  }

  /** The arithmetic of {@link #inverse}. */
  String explainInverse(double power) {
    return (unit == 1 ? "" : Display.of(unit) + " × ")
        + "%s^(1 / %s)".formatted(Display.of(power), Display.of(alpha));
  }

  /** What is raised to the power, in words. */
  String explain() {
    return (unit == 1 ? "ratio" : "(ratio / " + Display.of(unit) + ")") + "^" + Display.of(alpha);
  }
}
