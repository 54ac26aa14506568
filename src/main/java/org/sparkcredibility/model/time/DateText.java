package org.sparkcredibility.model.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.format.TextStyle;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.time.Period.Kind;
import org.sparkcredibility.text.Notation.DateOrder;
import org.sparkcredibility.text.UnreadableCellException;

/** Reads dates, with or without a time of day, from text that {@link #fold} has prepared. */
final class DateText {
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?";
  private static final String TIME =
      "(?:(?:,? |t|:)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?<nano>\\.\\d{1,9})?)?"
          + " ?(?<half>[ap]m)? ?(?:z|utc|gmt|(?<offset>[-+]\\d\\d(?::?\\d\\d)?))?)?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th)?";
  private static final String NAME = "(?<month>\\p{L}{3,10})";
  private static final List<Pattern> SELF_EVIDENT =
      List.of(
          Pattern.compile("(?<year>\\d{4})[-/.](?<month>\\d\\d?|\\p{L}{3,10})[-/.]" + DAY + TIME),
          Pattern.compile(WEEKDAY + DAY + "[-/. ]{0,2}" + NAME + "[-/., ]{0,2}" + YEAR + TIME),
          Pattern.compile(WEEKDAY + NAME + "[-/. ]{1,2}" + DAY + "[-/, ]{1,2}" + YEAR + TIME));
  private static final Pattern EITHER_ORDER =
      Pattern.compile("(?<a>\\d\\d?)(?<gap>[-/.]) ?(?<b>\\d\\d?)\\k<gap> ?" + YEAR + TIME);
  private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");
  private static final int LAST_SHORT_YEAR_OF_THIS_CENTURY = 59;
  private static final double NANOS_A_DAY = 86_400e9;

  private DateText() {}

  static String fold(String text) {
    return SPACES.matcher(text).replaceAll(" ").toLowerCase(Locale.ROOT);
  }

  /** The date, or null if the text does not look like one. */
  static @Nullable Period parse(String text, DateOrder order) {
    try {
      for (Pattern spelling : SELF_EVIDENT) {
        Matcher match = spelling.matcher(text);
        if (match.matches()) {
          String month = match.group("month");
          if (month(month) > 0 || Character.isDigit(month.charAt(0))) {
            return date(match, month(month), Integer.parseInt(match.group("day")));
          }
        }
      }
      Matcher match = EITHER_ORDER.matcher(text);
      return match.matches() ? inOrder(match, order) : null;
    } catch (DateTimeException e) {
      throw new UnreadableCellException(
          order == DateOrder.AUTO || !EITHER_ORDER.matcher(text).matches()
              ? "is not a possible date"
              : "is not a possible date with the "
                  + (order == DateOrder.DMY ? "day" : "month")
                  + " first");
    }
  }

  static DateOrder evidence(String text) {
    Matcher match = EITHER_ORDER.matcher(text);
    if (!match.matches()) {
      return DateOrder.AUTO;
    }
    boolean dayFirst = Integer.parseInt(match.group("a")) > 12;
    boolean daySecond = Integer.parseInt(match.group("b")) > 12;
    if (dayFirst == daySecond) {
      return DateOrder.AUTO;
    }
    return dayFirst ? DateOrder.DMY : DateOrder.MDY;
  }

  /** The number of a month given by digits or by name; 0 for an unknown name. */
  static int month(String text) {
    return Character.isDigit(text.charAt(0)) ? Integer.parseInt(text) : monthNamed(text);
  }

  static int monthNamed(String name) {
    return MonthNames.NUMBERS.getOrDefault(name, 0);
  }

  static int year(String digits) {
    int year = Integer.parseInt(digits);
    if (digits.length() > 2) {
      return year;
    }
    return year + (year <= LAST_SHORT_YEAR_OF_THIS_CENTURY ? 2000 : 1900);
  }

  private static Period inOrder(Matcher match, DateOrder stated) {
    int a = Integer.parseInt(match.group("a"));
    int b = Integer.parseInt(match.group("b"));
    DateOrder order = stated;
    if (order == DateOrder.AUTO) {
      // No country writes the month first with points.
      order = match.group("gap").equals(".") ? DateOrder.DMY : evidence(match.group());
    }
    Period date = order == DateOrder.MDY ? date(match, a, b) : date(match, b, a);
    if (order != DateOrder.AUTO || a == b) {
      return date;
    }
    String label =
        String.format(Locale.ROOT, "%02d/%02d/%04d", a, b, year(match.group("year")))
            + date.label().substring("yyyy-mm-dd".length());
    return new Period(label, Kind.AMBIGUOUS_DATE, 0);
  }

  /** The date and time as written: an offset from UTC never moves a row to another day. */
  private static Period date(Matcher match, int month, int day) {
    LocalDate date = LocalDate.of(year(match.group("year")), month, day);
    LocalTime time = match.group("hour") == null ? LocalTime.MIDNIGHT : time(match);
    String label = date.toString();
    if (!time.equals(LocalTime.MIDNIGHT)) {
      String offset = match.group("offset");
      label += " " + time + (offset == null || offset.matches(".[0:]+") ? "" : offset);
    }
    return new Period(
        label, Kind.DATE, (double) date.toEpochDay() + (double) time.toNanoOfDay() / NANOS_A_DAY);
  }

  private static LocalTime time(Matcher match) {
    int hour = Integer.parseInt(match.group("hour"));
    if (match.group("half") != null) {
      hour = hour % 12 + (match.group("half").equals("pm") ? 12 : 0);
    }
    String second = match.group("second");
    String nano = match.group("nano");
    return LocalTime.of(
        hour,
        Integer.parseInt(match.group("minute")),
        second == null ? 0 : Integer.parseInt(second),
        nano == null ? 0 : (int) Math.round(Double.parseDouble(nano) * 1e9));
  }

  /** The months by name, loaded on first use: locale data is slow, and most periods are numbers. */
  private static final class MonthNames {
    static final Map<String, Integer> NUMBERS = load();

    private static Map<String, Integer> load() {
      Map<String, Integer> numbers = new HashMap<>(Map.of("sept", 9, "mrz", 3, "mär", 3));
      for (String language : List.of("en", "de", "fr", "es", "it", "nl", "pt")) {
        for (Month month : Month.values()) {
          for (TextStyle style : List.of(TextStyle.FULL, TextStyle.SHORT)) {
            String name = month.getDisplayName(style, Locale.forLanguageTag(language));
            numbers.putIfAbsent(fold(name).replace(".", ""), month.getValue());
          }
        }
      }
      return Map.copyOf(numbers);
    }
  }
}
