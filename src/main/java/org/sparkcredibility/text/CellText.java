package org.sparkcredibility.text;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** What counts as padding, as a missing number or period, and as a spreadsheet's error. */
public final class CellText {
  private static final Set<String> MISSING =
      Set.of("", "na", "n/a", "n.a.", "#n/a", "<na>", "null", "(null)", "none", "\\n", ".");

  /** Most spreadsheet errors, in any language, start with # and end with ! or ?. */
  private static final Pattern SPREADSHEET_ERROR =
      Pattern.compile(
          "#[¡¿]?\\p{Lu}[\\p{Lu}/0_. ]{1,20}[!?]|#(?:N/[ABDV]|N\\.?V|Н/Д|SAKNAS|PUUTTUU|I/T|GETTING_DATA)|#{3,}|(?:Err|Fehler):\\d{3}");

  private CellText() {}

  /** Whether the text is what a spreadsheet shows for a failed formula, such as #N/A or #REF!. */
  public static boolean isSpreadsheetError(String text) {
    return SPREADSHEET_ERROR.matcher(trim(text)).matches();
  }

  /**
   * A quick test of UTF-8: if true, the text is neither empty, nor padded, nor a spreadsheet's
   * error.
   */
  public static boolean isPlain(byte[] text, int from, int to) {
    return to > from
        && text[from] > '#'
        && text[to - 1] > ' '
        && (to - from < 7 || text[to - 4] != ':');
  }

  /** Whether a byte of UTF-8 is a space or a control character. */
  public static boolean isPadding(byte next) {
    return next >= 0 && next <= ' ';
  }

  /** Removes spaces of any kind, control characters and byte-order marks from both ends. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (to > from && isPadding(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** Whether the text is empty or a word for a missing value, such as NA or NULL. */
  public static boolean isMissing(String text) {
    return MISSING.contains(trim(text).toLowerCase(Locale.ROOT));
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == 0xFEFF || c == 0x200B;
  }
}
