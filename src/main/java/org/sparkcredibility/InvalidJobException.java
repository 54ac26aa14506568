package org.sparkcredibility;

/** The request is wrong: an unknown setting or column, a bad value, a missing file. */
public final class InvalidJobException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Takes a message that names the cause, for the person who wrote the job. */
  public InvalidJobException(String message) {
    super(message);
  }

  /** Takes a message that names the cause, and the failure behind it. */
  public InvalidJobException(String message, Throwable cause) {
    super(message, cause);
  }
}
