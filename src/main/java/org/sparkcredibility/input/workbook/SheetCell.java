package org.sparkcredibility.input.workbook;

import java.math.BigDecimal;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.reader.Cell;
import org.sparkcredibility.text.CellText;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.NumberParser;

/**
 * A cell of a sheet.
 *
 * @param number NaN unless the cell is stored as a number and is no date
 * @param text for a number, empty unless it has digits that a double lacks, as the key 007 does
 * @param currency the sign or code that the number's format shows, if any
 */
record SheetCell(double number, String text, String currency) {
  static final SheetCell EMPTY = ofText("");
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].");
  private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");
  private static final Pattern MIDNIGHT = Pattern.compile("T00:00(:00(\\.0+)?)?Z?$");

  /** What a number format says about its cells; {@code zeros} is the width to which it pads. */
  record Format(boolean date, int zeros, String currency) {
    /** Reads a format. The ids are the built-in date formats of ECMA-376, part 1, 18.8.30. */
    static Format of(int id, String code) {
      boolean date =
          (id >= 14 && id <= 17)
              || id == 22
              || (id >= 27 && id <= 36)
              || (id >= 50 && id <= 58)
              || (id != 0 && LITERAL.matcher(code).replaceAll("").matches("(?is).*[ymd].*"));
      // What is left of the positive numbers' format without digits, colours, spacing and quotes.
      String unit =
          code.split(";", -1)[0]
              .replaceAll("\\[\\$([^-\\]]*)[^]]*]", "$1")
              .replaceAll("\\[[^]]*]|[_*].|[#0?][#0?,.]*|[\\\\\"()\\s\\p{Z}+-]", "");
      String currency =
          NumberParser.isNumeral("1" + unit)
              ? NumberParser.formatted("1" + unit, Notation.AUTO).currency()
              : "";
      return new Format(
          date && currency.isEmpty(), code.matches("00+") ? code.length() : 0, currency);
    }
  }

  private static SheetCell ofText(String text) {
    return new SheetCell(Double.NaN, CellText.trim(unescaped(text)), "");
  }

  /** Decodes escapes such as _x000D_, by which a workbook spells what XML cannot hold. */
  static String unescaped(String text) {
    return !text.contains("_x")
        ? text
        : ESCAPE
            .matcher(text)
            .replaceAll(
                code ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(code.group(1), 16))));
  }

  /** Converts a cell. An error such as #N/A becomes that text, and a date its ISO spelling. */
  static SheetCell of(Cell cell, Format format) {
    Object value = cell.getValue();
    if (value == null) {
      // A formula that cannot yield empty text was never calculated, and must not pass for a blank.
      boolean uncalculated = cell.getFormula() != null && !cell.getFormula().contains("\"\"");
      return ofText(
          uncalculated ? "=" + cell.getFormula() : Objects.toString(cell.getRawValue(), ""));
    }
    if (format.date()) {
      Object time =
          value instanceof BigDecimal ? cell.asDate().plusNanos(500_000_000).withNano(0) : value;
      return ofText(MIDNIGHT.matcher(time.toString()).replaceFirst(""));
    }
    if (!(value instanceof BigDecimal number)) {
      return ofText(value.toString());
    }
    BigDecimal whole = number.stripTrailingZeros();
    boolean code =
        whole.scale() <= 0
            && number.signum() >= 0
            && (format.zeros() > 0 || number.precision() > 15);
    String text = code ? StringUtils.leftPad(whole.toPlainString(), format.zeros(), '0') : "";
    return new SheetCell(number.doubleValue(), text, format.currency());
  }

  boolean isBlank() {
    return text.isEmpty() && Double.isNaN(number);
  }
}
