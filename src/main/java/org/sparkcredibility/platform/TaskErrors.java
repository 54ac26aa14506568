package org.sparkcredibility.platform;

import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;

/**
 * Carries the product's refusals from a task to the driver. Spark reads a task's exception with a
 * class loader that lacks a jar added to a session, as under Spark Connect, and then reports only
 * "UnknownReason". So a refusal travels as an exception of Java's own, with its type in the
 * message.
 */
public final class TaskErrors {
  private static final String JOB = InvalidJobException.class.getName() + ": ";
  private static final String DATA = InvalidDataException.class.getName() + ": ";

  private TaskErrors() {}

  /** What a task should throw in place of this exception. */
  public static RuntimeException forDriver(RuntimeException thrown) {
    RuntimeException refusal = TaskContext.get() == null ? null : refusalIn(thrown);
    if (refusal == null) {
      return thrown;
    }
    RuntimeException plain = new IllegalStateException(refusal.toString());
    plain.setStackTrace(ExceptionUtils.getRootCause(refusal).getStackTrace());
    return plain;
  }

  /** The {@link InvalidJobException} or {@link InvalidDataException} among the causes, if any. */
  public static @Nullable RuntimeException refusalIn(Throwable thrown) {
    for (Throwable cause : ExceptionUtils.getThrowableList(thrown)) {
      String text =
          cause instanceof IllegalStateException ? String.valueOf(cause.getMessage()) : "";
      if (cause instanceof InvalidJobException || cause instanceof InvalidDataException) {
        return (RuntimeException) cause;
      } else if (text.startsWith(JOB)) {
        return new InvalidJobException(text.substring(JOB.length()), cause);
      } else if (text.startsWith(DATA)) {
        return new InvalidDataException(text.substring(DATA.length()), cause);
      }
    }
    return null;
  }
}
