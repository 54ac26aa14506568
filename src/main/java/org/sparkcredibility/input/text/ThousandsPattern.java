package org.sparkcredibility.input.text;

import java.util.regex.Pattern;
import org.sparkcredibility.text.Notation.DecimalMark;

/**
 * Tells a column of whole amounts such as 740, 4,490 and 6,007, although no single cell shows that
 * its mark is no decimal one. Decimals are either padded, and then 740 would have a mark too, or
 * not, and then 4,490 would end in 9.
 */
final class ThousandsPattern {
  private static final int LEAST = 10;
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");

  /** Whole numbers of three digits. Not shorter ones: somebody may type 1 among 1,820 and 1,050. */
  private static final Pattern HUNDREDS = Pattern.compile("[1-9]\\d\\d");

  private int points;
  private int commas;
  private boolean endsInZero;
  private boolean hasHundreds;

  void add(String cell) {
    char mark = cell.length() > 4 ? cell.charAt(cell.length() - 4) : ' ';
    if ((mark == '.' || mark == ',') && THOUSANDS.matcher(cell).matches()) {
      points += mark == '.' ? 1 : 0;
      commas += mark == ',' ? 1 : 0;
      endsInZero |= cell.endsWith("0");
    } else if (!hasHundreds && cell.length() == 3) {
      hasHundreds = HUNDREDS.matcher(cell).matches();
    }
  }

  /** Whether the cells seem to have this mark between their thousands. */
  boolean contradicts(DecimalMark mark) {
    int marked = mark == DecimalMark.POINT ? points : mark == DecimalMark.COMMA ? commas : 0;
    return marked >= LEAST && endsInZero && hasHundreds;
  }
}
