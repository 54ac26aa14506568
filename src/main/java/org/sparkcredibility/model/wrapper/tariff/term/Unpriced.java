package org.sparkcredibility.model.wrapper.tariff.term;

/** Why a tariff gives a row no rate: its status, and a phrase for the warning. */
public record Unpriced(String status, String reason) {
  static final String UNKNOWN_LEVEL = "unknown-level";
  static final String NOT_ESTIMABLE = "not-estimable";
  public static final String OUT_OF_RANGE = "out-of-range";
}
