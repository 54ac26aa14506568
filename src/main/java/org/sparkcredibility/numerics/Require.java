package org.sparkcredibility.numerics;

/** Checks of arguments that NaN fails too. Each returns the value it was given. */
public final class Require {
  private Require() {}

  public static double finite(String name, double value) {
    return that(Double.isFinite(value), name, "a finite number", value);
  }

  public static double notNegative(String name, double value) {
    return that(value >= 0 && Double.isFinite(value), name, "finite and at least 0", value);
  }

  public static double positive(String name, double value) {
    return that(value > 0 && Double.isFinite(value), name, "finite and above 0", value);
  }

  /** Requires a value strictly between 0 and 1. */
  public static double share(String name, double value) {
    return that(value > 0 && value < 1, name, "above 0 and below 1", value);
  }

  private static double that(boolean holds, String name, String rule, double value) {
    if (!holds) {
      throw new IllegalArgumentException(name + " must be " + rule + ", but is " + value);
    }
    return value;
  }
}
