package org.sparkcredibility.output.workbook;

import java.util.regex.Pattern;
import org.dhatim.fastexcel.RichText;
import org.dhatim.fastexcel.Worksheet;

/** Puts text into a cell as it is, and never as a formula. */
public final class SheetText {
  /** The most characters that Excel takes in a cell. */
  static final int LONGEST = 32_767;

  /** What XML cannot hold, and an underscore that would be read as the start of an escape. */
  private static final Pattern ESCAPED =
      Pattern.compile(
          "[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\x{FFFE}\\x{FFFF}\\p{Cs}]|_(?=x\\p{XDigit}{4})");

  private static final Pattern LOOSE_SPACE = Pattern.compile("^ | $|  |[\\t\\n\\r]");

  private SheetText() {}

  /** Writes the text inline, since shared strings would all stay in memory. */
  public static void put(Worksheet sheet, int row, int column, String text) {
    String escaped =
        ESCAPED.matcher(text).replaceAll(sign -> "_x%04X_".formatted((int) sign.group().charAt(0)));
    if (LOOSE_SPACE.matcher(escaped).find()) {
      // Only in rich text does the library tell Excel to keep white space.
      sheet.inlineString(row, column, RichText.builder().run(escaped).end().build());
    } else {
      sheet.inlineString(row, column, escaped);
    }
  }
}
