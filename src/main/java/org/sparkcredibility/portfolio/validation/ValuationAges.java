package org.sparkcredibility.portfolio.validation;

import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.time.CalendarSpan;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.portfolio.codec.ByteSource;
import org.sparkcredibility.portfolio.codec.PeriodCode;

/** Counts the months from the start of a row's period to its valuation. */
final class ValuationAges {
  private static final int REMEMBERED = 1 << 16;

  private final Map<Long, LocalDate> starts = new HashMap<>();

  /**
   * The age in months, of which one that has begun counts whole: 31 December and 1 January are both
   * 12 months into a year. It is 0 for a valuation before the period.
   *
   * @param day of the valuation, counted from 1970
   */
  double months(long periodCode, byte[] spelling, double day) {
    LocalDate start = starts.get(periodCode);
    if (start == null) {
      boolean spelled = periodCode == PeriodCode.SPELLED;
      start =
          start(
              spelled
                  ? PeriodCode.readSpelled(new ByteSource(spelling, 0))
                  : PeriodCode.period(periodCode));
      if (!spelled && starts.size() < REMEMBERED) {
        starts.put(periodCode, start);
      }
    }
    LocalDate valued = LocalDate.ofEpochDay((long) day);
    int months =
        12 * (valued.getYear() - start.getYear())
            + valued.getMonthValue()
            - start.getMonthValue()
            + (valued.getDayOfMonth() > start.getDayOfMonth() ? 1 : 0);
    return valued.isBefore(start) ? 0 : Math.max(months, 1);
  }

  private static LocalDate start(Period period) {
    return period.kind() == Period.Kind.DATE
        ? LocalDate.ofEpochDay((long) Math.floor(period.position()))
        : CalendarSpan.of(period)
            .orElseThrow(
                () ->
                    new InvalidJobException(
                        "input.columns.valued needs to know when a period begins, and '%s' does not show it. Write periods as 2024, 2024-Q1, 2024-03 or 2024-03-01, set input.period-length or input.date-order, or give input.columns.age."
                            .formatted(period.label())))
            .start();
  }
}
