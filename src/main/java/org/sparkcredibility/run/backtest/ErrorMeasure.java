package org.sparkcredibility.run.backtest;

import java.util.Locale;
import org.sparkcredibility.job.Setting;

/** A way to score one prediction; lower is better. */
public enum ErrorMeasure {
  SQUARED_ERROR("squared"),
  ABSOLUTE_ERROR("absolute"),
  DEVIANCE("deviance");

  private final String prefix;

  ErrorMeasure(String prefix) {
    this.prefix = prefix;
  }

  /** The measure in running text: "squared error". */
  public String words() {
    return Setting.word(this).replace('-', ' ');
  }

  String meanColumn() {
    return "mean_" + name().toLowerCase(Locale.ROOT);
  }

  String differenceColumn() {
    return prefix + "_difference";
  }
}
