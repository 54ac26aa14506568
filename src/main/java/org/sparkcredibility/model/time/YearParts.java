package org.sparkcredibility.model.time;

import java.io.Serializable;
import java.util.List;

/**
 * How to count periods that are written as a year and a part of it, such as 202412.
 *
 * <p>The codes of one year keep their own numbers as positions, and the other years are laid before
 * and after it without a gap. So a fit on a single year need not know how many parts it has.
 *
 * @param year the one whose codes are their positions; 0 until some periods have been seen
 * @param parts of a year; 0 while the codes could be months as well as quarters
 */
public record YearParts(int year, int parts) implements Serializable {
  public static final YearParts UNDECIDED = new YearParts(0, 0);

  /** With a hundred parts a year, every code is its own position. */
  public static final YearParts NONE = new YearParts(0, 100);

  public static boolean isCode(Period period) {
    double number = period.position();
    return period.kind() == Period.Kind.NUMBER
        && number == Math.rint(number)
        && number > 190_000
        && number < 220_000
        && part(period) >= 1
        && part(period) <= 12;
  }

  public static int year(Period code) {
    return (int) code.position() / 100;
  }

  public static int part(Period code) {
    return (int) code.position() % 100;
  }

  /** This count, refined by more periods. Two years that never go past 04 have quarters. */
  public YearParts decidedBy(List<Period> periods) {
    if (parts > 0 || periods.isEmpty()) {
      return this;
    }
    if (!periods.stream().allMatch(YearParts::isCode)) {
      return NONE;
    }
    int own = year > 0 ? year : periods.stream().mapToInt(YearParts::year).max().orElseThrow();
    int last = periods.stream().mapToInt(YearParts::part).max().orElseThrow();
    if (last <= 4 && periods.stream().allMatch(period -> year(period) == own)) {
      return new YearParts(own, 0);
    }
    // Only a fit sees whole years, and so can tell half-years from the first two quarters.
    return new YearParts(own, last > 4 || last == 1 ? 12 : last == 2 && year == 0 ? 2 : 4);
  }

  /** Whether a period has a place on this axis. */
  public boolean allows(Period period) {
    return equals(NONE)
        || period.kind() != Period.Kind.NUMBER
        || (isCode(period) && part(period) <= perYear());
  }

  /** A code at its position; any other period as it is. */
  public Period place(Period period) {
    return isCode(period)
        ? new Period(
            period.label(),
            period.kind(),
            100.0 * year + (year(period) - year) * perYear() + part(period))
        : period;
  }

  /** The code at a whole position. */
  public long codeAt(long position) {
    long from = position - 100L * year - 1;
    return 100 * (year + Math.floorDiv(from, perYear())) + Math.floorMod(from, perYear()) + 1;
  }

  private int perYear() {
    return parts == 0 ? 12 : parts;
  }
}
