package org.sparkcredibility.model.time;

import java.time.LocalDate;
import java.util.regex.Pattern;
import org.sparkcredibility.InvalidJobException;

/** The calendar period that a date counts as, by {@code input.period-length}. */
public enum PeriodLength {
  YEAR(Period.Kind.NUMBER, 12),
  QUARTER(Period.Kind.QUARTER, 3),
  MONTH(Period.Kind.MONTH, 1);

  private static final Pattern COMPACT_DATE =
      Pattern.compile("(19|2[01])\\d\\d(0[1-9]|1[0-2])[0-3]\\d");

  private final Period.Kind kind;
  private final int months;

  PeriodLength(Period.Kind kind, int months) {
    this.kind = kind;
    this.months = months;
  }

  /** The calendar period that another lies in. One that lies in no single such period stays. */
  public Period around(Period period) {
    long at = (long) Math.floor(period.position());
    String label = period.label();
    return switch (period.kind()) {
      case DATE -> of(LocalDate.ofEpochDay(at).getYear(), LocalDate.ofEpochDay(at).getMonthValue());
      case MONTH -> Period.at(kind, at / months);
      case QUARTER -> this == MONTH ? period : Period.at(kind, 3 * at / months);
      case HALF_YEAR -> this == YEAR ? Period.at(kind, at / 2) : period;
      case AMBIGUOUS_DATE -> {
        if (this != YEAR) {
          throw new InvalidJobException(
              "input.period-length needs to know whether day or month comes first in %s. Set input.date-order to dmy or mdy."
                  .formatted(label));
        }
        yield Period.of(Long.parseLong(label.substring("dd/mm/".length(), "dd/mm/yyyy".length())));
      }
      case NUMBER -> {
        if (COMPACT_DATE.matcher(label).matches()) {
          yield of(at / 10_000, at / 100 % 100);
        }
        // 202403 may be March or the third quarter, which matters only for quarters.
        yield YearParts.isCode(period) && this != QUARTER ? of(at / 100, at % 100) : period;
      }
      default -> period;
    };
  }

  private Period of(long year, long month) {
    return Period.at(kind, (12 * year + month - 1) / months);
  }

  /** Whether a period is of this length. */
  public boolean has(Period period) {
    return period.kind() == kind && (this != YEAR || period.looksLikeAYear());
  }
}
