package org.sparkcredibility.portfolio.validation;

/** Why a row is invalid. There may be millions, so it has no stack trace. */
public final class InvalidRow extends Exception {

  public InvalidRow(String reason) {
    super(reason, null, false, false);
  }

  public String reason() {
    return String.valueOf(getMessage());
  }
}
