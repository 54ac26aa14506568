package org.sparkcredibility.platform;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.security.AccessControlException;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;

/**
 * Tells the failures of remote storage that no retry mends: a wrong bucket, or wrong credentials.
 */
public final class StorageRefusal {
  private StorageRefusal() {}

  /** Advice and the store's answer, if the failure is one that no retry mends. */
  public static Optional<String> of(Throwable thrown) {
    for (Throwable cause : ExceptionUtils.getThrowableList(thrown)) {
      String advice = advice(cause);
      if (advice != null) {
        String answer = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        return Optional.of(Secrets.mask(advice + "\n" + StringUtils.abbreviate(answer, 500)));
      }
    }
    return Optional.empty();
  }

  /**
   * An {@link InvalidJobException} if the store refused, and otherwise an error worth a retry.
   *
   * @param failed what could not be done, as "Cannot read x"
   */
  public static RuntimeException orRetry(String failed, IOException cause) {
    String text =
        cause.getClass() == IOException.class
            ? String.valueOf(cause.getMessage())
            : cause.toString();
    return of(cause)
        .<RuntimeException>map(
            why -> new InvalidJobException(Secrets.mask(failed) + ". " + why, cause))
        .orElseGet(() -> new UncheckedIOException(Secrets.mask(failed + ": " + text), cause));
  }

  private static @Nullable String advice(Throwable cause) {
    // The class is compared by name, because the connector is no dependency.
    if (cause.getClass().getName().equals("org.apache.hadoop.fs.s3a.UnknownStoreException")) {
      return "The bucket does not exist. Check its name, and the endpoint.";
    }
    // A store's connector gives the client's exception as the cause; a local disk gives none.
    if ((cause instanceof AccessDeniedException && cause.getCause() != null)
        || isGoogleRefusal(cause)) {
      return "The store refused access. Check that credentials are given, and what they allow.";
    }
    return cause instanceof AccessControlException
        ? "The file system refused access. Check the user, and the permissions."
        : null;
  }

  /** Whether GCS answered 401 or 403, other than for a rate limit, which a retry may mend. */
  private static boolean isGoogleRefusal(Throwable cause) {
    String answer = String.valueOf(cause.getMessage());
    return answer.matches("(?s).* does not have storage\\.[\\w.]+ access.*")
        || (cause.getClass().getName().endsWith("GoogleJsonResponseException")
            && answer.matches("(?s)40[13] .*")
            && !answer.contains("LimitExceeded"));
  }
}
