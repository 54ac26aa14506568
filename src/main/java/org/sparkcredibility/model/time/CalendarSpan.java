package org.sparkcredibility.model.time;

import java.time.LocalDate;
import java.util.Optional;

/** A calendar year, half-year, quarter or month. */
public record CalendarSpan(LocalDate start, int months) {
  /** The span that a period is; empty for a day, a name, or a number that is no year. */
  public static Optional<CalendarSpan> of(Period period) {
    int months =
        switch (period.kind()) {
          case NUMBER -> period.looksLikeAYear() ? 12 : 0;
          case HALF_YEAR -> 6;
          case QUARTER -> 3;
          case MONTH -> 1;
          default -> 0;
        };
    return months == 0
        ? Optional.empty()
        : Optional.of(
            new CalendarSpan(
                LocalDate.of(0, 1, 1).plusMonths(months * (long) period.position()), months));
  }

  public LocalDate lastDay() {
    return start.plusMonths(months).minusDays(1);
  }
}
