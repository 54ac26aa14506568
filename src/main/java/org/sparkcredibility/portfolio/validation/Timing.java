package org.sparkcredibility.portfolio.validation;

import java.io.Serializable;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.adjust.RateHistory;
import org.sparkcredibility.model.adjust.TriangleFormat;

/**
 * What a job says of the input's rows in time.
 *
 * @param rateHistory without changes unless each row takes its on-level factor from the day on
 *     which it starts
 */
public record Timing(TriangleFormat triangle, RateHistory rateHistory) implements Serializable {
  public static final Timing NONE = new Timing(TriangleFormat.PLAIN, RateHistory.NONE);

  /** Whether a role's number is worked out from a date in its column. */
  boolean isFromDate(Role role) {
    return role == Role.AGE ? triangle.dated() : role == Role.ON_LEVEL && rateHistory.hasChanges();
  }
}
