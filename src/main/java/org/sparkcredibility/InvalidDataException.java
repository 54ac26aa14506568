package org.sparkcredibility;

/** The data is wrong, or too thin to fit. */
public final class InvalidDataException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Takes a message that names the cause, for the person who supplied the data. */
  public InvalidDataException(String message) {
    super(message);
  }

  /** Takes a message that names the cause, and the failure behind it. */
  public InvalidDataException(String message, Throwable cause) {
    super(message, cause);
  }
}
