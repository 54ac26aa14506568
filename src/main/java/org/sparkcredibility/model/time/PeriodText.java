package org.sparkcredibility.model.time;

import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.time.Period.Kind;
import org.sparkcredibility.text.CellText;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.Notation.DateOrder;

/**
 * Reads periods, so that all spellings of one period get one label and no two periods share one.
 */
public final class PeriodText {
  private static final Pattern NUMBER = Pattern.compile("([-+]?\\d{1,40})(?:[.,](\\d{1,40}))?");
  private static final Pattern SCIENTIFIC = Pattern.compile("-?\\d\\.\\d{1,20}e\\+?\\d\\d?");
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final String GAP = "[-/ ._'’]{0,3}";
  private static final List<Pattern> QUARTERS =
      spellings("(?:q|qtr|quarter|quartal|t|trimestre)", "[1-4]");
  private static final List<Pattern> HALVES = spellings("(?:h|hy|hj|s|half)", "[12]");
  private static final List<Pattern> MONTHS =
      List.of(
          Pattern.compile("(?<year>\\d{4})(?:[-/]|[- ]?m)(?<part>\\d\\d?)"),
          Pattern.compile("(?<part>\\d\\d?)[-/](?<year>\\d{4})"),
          Pattern.compile("(?<part>0[1-9]|1[0-2])\\.(?<year>(?:19|20)\\d\\d)"),
          Pattern.compile("(?<part>\\p{L}{3,10})[-/ .,'’]{0,3}" + YEAR),
          Pattern.compile("(?<year>\\d{4})" + GAP + "(?<part>\\p{L}{3,10})\\.?"));
  private static final Pattern TWO_YEARS = Pattern.compile("\\d{4}/\\d\\d");

  private PeriodText() {}

  /**
   * The period in a cell, or null for a blank.
   *
   * @throws IllegalArgumentException with a short reason, for an impossible date
   */
  public static @Nullable Period parse(String text, Notation notation) {
    if (CellText.isMissing(text)) {
      return null;
    }
    String name = CellText.trim(text);
    String folded = DateText.fold(name);
    if (folded.equals("nan") || folded.equals("nat")) {
      return null;
    }
    Period period = partOfYear(folded, MONTHS, Kind.MONTH, 12);
    if (period == null) {
      period = number(folded);
    }
    if (period == null) {
      period = partOfYear(folded, QUARTERS, Kind.QUARTER, 4);
    }
    if (period == null) {
      period = partOfYear(folded, HALVES, Kind.HALF_YEAR, 2);
    }
    if (period == null) {
      period = DateText.parse(folded, notation.dates());
    }
    if (period != null) {
      return period;
    }
    // 2012/13 must sort beside 2011/12, which reads as the month 2011-12.
    return new Period(
        TWO_YEARS.matcher(name).matches() ? name.replace('/', '-') : name, Kind.NAME, 0);
  }

  /** The order of day and month that this text proves, or AUTO if it proves none. */
  public static DateOrder evidence(String text) {
    return DateText.evidence(DateText.fold(CellText.trim(text)));
  }

  private static @Nullable Period number(String text) {
    Matcher number =
        NUMBER.matcher(
            SCIENTIFIC.matcher(text).matches() ? new BigDecimal(text).toPlainString() : text);
    if (!number.matches()) {
      return null;
    }
    String fraction = number.group(2);
    boolean whole = fraction == null || fraction.chars().allMatch(digit -> digit == '0');
    // Trailing zeros stay: 2025.1 and 2025.10 may be January and October.
    String label = new BigDecimal(number.group(1) + (whole ? "" : "." + fraction)).toPlainString();
    return "10".equals(fraction) && number.group(1).length() == 4
        ? new Period(label, Kind.NAME, 0)
        : new Period(label, Kind.NUMBER, Double.parseDouble(label));
  }

  private static @Nullable Period partOfYear(
      String text, List<Pattern> spellings, Kind kind, int parts) {
    for (Pattern spelling : spellings) {
      Matcher match = spelling.matcher(text);
      int part = match.matches() ? DateText.month(match.group("part")) : 0;
      if (part >= 1 && part <= parts) {
        return Period.at(kind, (long) DateText.year(match.group("year")) * parts + part - 1);
      }
    }
    return null;
  }

  /** The patterns of 2025Q1, Q1 2025, Q1/25, 1Q25 and 1st quarter 2025. Q125 stays a name. */
  private static List<Pattern> spellings(String word, String digit) {
    String part = "(?<part>" + digit + ")";
    return List.of(
        Pattern.compile(YEAR + GAP + word + "[ .]?0?" + part),
        Pattern.compile(word + "[ .]?0?" + part + "(?:[-/ ._,'’]{1,3}|(?=\\d{4}))" + YEAR),
        Pattern.compile(part + "(?:\\.|st|nd|rd|th)? ?" + word + GAP + YEAR));
  }
}
