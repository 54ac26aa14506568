package org.sparkcredibility.input.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.model.time.PeriodText;
import org.sparkcredibility.text.CellText;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.Notation.DateOrder;
import org.sparkcredibility.text.Notation.DecimalMark;
import org.sparkcredibility.text.NumberParser;

/**
 * What the first cells of a text column show: its type, its decimal mark and its order of dates.
 */
public final class ColumnSample {
  private static final int EXAMPLES = 20;

  /** After this many cells that show a notation, or are long text, no more are parsed. */
  private static final int ENOUGH = 50;

  /** A mark wins when it is this many times as common; the other's cells are then invalid. */
  private static final int MAJORITY = 9;

  /** Digits that a number would not keep: leading zeros, or more than a double has. */
  private static final Pattern CODE = Pattern.compile("0\\d+|\\d{16,}");

  /** What most of a column's cells hold. */
  public enum Content {
    NUMBERS,
    /** Dates, months, quarters or half-years. */
    TIMES,
    TEXT
  }

  private final List<String> examples = new ArrayList<>();
  private final ThousandsPattern thousands = new ThousandsPattern();
  private int points;
  private int commas;
  private int daysFirst;
  private int monthsFirst;
  private int longTexts;

  public static ColumnSample pooled(Stream<ColumnSample> parts) {
    ColumnSample sum = new ColumnSample();
    for (ColumnSample part : parts.toList()) {
      sum.points += part.points;
      sum.commas += part.commas;
      sum.daysFirst += part.daysFirst;
      sum.monthsFirst += part.monthsFirst;
      part.examples.stream().limit(EXAMPLES - sum.examples.size()).forEach(sum.examples::add);
    }
    return sum;
  }

  /**
   * Adds a cell to the sample.
   *
   * @param typed whether a program spelt it, as with a workbook's number, so that it shows no
   *     notation
   */
  @SuppressWarnings("CanIgnoreReturnValueSuggester")
  public ColumnSample add(String cell, boolean typed) {
    if (examples.size() < EXAMPLES && !CellText.isMissing(cell) && !examples.contains(cell)) {
      examples.add(cell);
    }
    if (typed || longTexts + points + commas + daysFirst + monthsFirst > ENOUGH) {
      return this;
    }
    thousands.add(cell);
    if (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) {
      DecimalMark mark = NumberParser.evidence(cell);
      points += mark == DecimalMark.POINT ? 1 : 0;
      commas += mark == DecimalMark.COMMA ? 1 : 0;
    }
    if (cell.indexOf('/') > 0
        || cell.indexOf('-') > 0
        || cell.indexOf('.') != cell.lastIndexOf('.')) {
      DateOrder order = PeriodText.evidence(cell);
      daysFirst += order == DateOrder.DMY ? 1 : 0;
      monthsFirst += order == DateOrder.MDY ? 1 : 0;
    }
    longTexts += cell.length() > 40 ? 1 : 0;
    return this;
  }

  boolean showsMarks() {
    return points + commas > 0;
  }

  /** Whether the cells speak against a decimal mark that other columns have shown. */
  boolean contradicts(DecimalMark mark) {
    return !showsMarks() && thousands.contradicts(mark);
  }

  boolean showsDates() {
    return daysFirst + monthsFirst > 0;
  }

  DecimalMark decimal() {
    if (points > MAJORITY * commas) {
      return DecimalMark.POINT;
    }
    return commas > MAJORITY * points ? DecimalMark.COMMA : DecimalMark.AUTO;
  }

  public DateOrder dates() {
    if (daysFirst > 0 == monthsFirst > 0) {
      return DateOrder.AUTO;
    }
    return daysFirst > 0 ? DateOrder.DMY : DateOrder.MDY;
  }

  /** What the first distinct values hold. Digits that must stay, such as 007, are text. */
  public Content content() {
    if (2 * examples.stream().filter(cell -> time(cell, Notation.AUTO) != null).count()
        > examples.size()) {
      return Content.TIMES;
    }
    boolean codes = !showsMarks() && examples.stream().anyMatch(CODE.asMatchPredicate());
    long numbers = examples.stream().filter(NumberParser::isNumeral).count();
    return !codes && numbers > 0 && 2 * numbers >= examples.size() ? Content.NUMBERS : Content.TEXT;
  }

  /** The number in a cell, or NaN if there is none. */
  public static double number(String cell, Notation notation) {
    try {
      return NumberParser.parse(cell.getBytes(UTF_8), notation);
    } catch (IllegalArgumentException e) {
      return Double.NaN;
    }
  }

  /** The date, month, quarter or half-year in a cell, or null if there is none. */
  public static @Nullable Period time(String cell, Notation notation) {
    try {
      Period period = PeriodText.parse(cell, notation);
      boolean other =
          period == null
              || period.kind() == Period.Kind.NUMBER
              || period.kind() == Period.Kind.NAME;
      return other ? null : period;
    } catch (IllegalArgumentException e) {
      return null;
    }
  }
}
