package org.sparkcredibility.text;

/** Why a cell cannot be read. It has no stack trace, because a file may hold millions of them. */
public final class UnreadableCellException extends IllegalArgumentException {
  public UnreadableCellException(String reason) {
    super(reason);
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
