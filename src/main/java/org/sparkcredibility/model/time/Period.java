package org.sparkcredibility.model.time;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.Locale;

/**
 * One period of experience. Two periods are the same when their labels are.
 *
 * @param label the one spelling of this period, such as 2025, 2025-Q1, 2025-03 or 2025-03-31
 * @param position where it lies on the time axis of its kind; 0 for a name
 */
public record Period(String label, Kind kind, double position) implements Serializable {

  /** Stands for the period of a row in a table that has no period column. */
  public static final Period NONE = new Period("", Kind.NAME, 0);

  /** What a period's label turned out to be, and so the unit of its position. */
  public enum Kind {
    /** The number itself. */
    NUMBER,
    /** Half-years since the start of year 0. */
    HALF_YEAR,
    /** Quarters since the start of year 0. */
    QUARTER,
    /** Months since the start of year 0. */
    MONTH,
    /** Days since 1970-01-01, with the time of day as a fraction. */
    DATE,
    /** A date such as 03/04/2025 whose order of day and month is unknown; it has no position. */
    AMBIGUOUS_DATE,
    /** Any other text. */
    NAME,
    /**
     * A period that was given its place: by the running number in its name, as in "Year 7", or by
     * its rank in an order that the job states.
     */
    RANKED
  }

  /** A whole number, such as a year. */
  public static Period of(long number) {
    return new Period(Long.toString(number), Kind.NUMBER, (double) number);
  }

  /** The half-year, quarter, month, day or number at a whole position. */
  public static Period at(Kind kind, long position) {
    String label =
        switch (kind) {
          case HALF_YEAR -> String.format(Locale.ROOT, "%04d-H%d", position / 2, position % 2 + 1);
          case QUARTER -> String.format(Locale.ROOT, "%04d-Q%d", position / 4, position % 4 + 1);
          case MONTH -> String.format(Locale.ROOT, "%04d-%02d", position / 12, position % 12 + 1);
          case DATE -> LocalDate.ofEpochDay(position).toString();
          default -> Long.toString(position);
        };
    return new Period(label, kind, (double) position);
  }

  public boolean looksLikeAYear() {
    return kind == Kind.NUMBER
        && position == Math.rint(position)
        && position >= 1800
        && position <= 2200;
  }

  /**
   * The kind that this period is ordered with: 2012/13 is a name, but belongs beside the "month"
   * 2011/12.
   */
  public Kind family() {
    if (kind == Kind.NAME && label.matches("\\d{4}(-\\d\\d|\\.10)")) {
      return label.contains("-") ? Kind.MONTH : Kind.NUMBER;
    }
    return kind == Kind.AMBIGUOUS_DATE ? Kind.DATE : kind;
  }
}
