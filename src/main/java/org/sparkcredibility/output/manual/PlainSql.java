package org.sparkcredibility.output.manual;

import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.model.manual.Scale;

/** Values and names in the SQL that Spark, DuckDB and PostgreSQL all read alike. */
final class PlainSql {
  /** What one of the three would take for more than a letter, inside quotes. */
  private static final Pattern SPECIAL = Pattern.compile("['\\\\$;\\p{Cntrl}]");

  private static final Pattern UNQUOTABLE = Pattern.compile("/\\*|\\*/|\\$\\{|\\p{Cc}");
  private static final Pattern WHOLE_WITH_ZEROS = Pattern.compile("[-0-9]*\\.0+");

  private PlainSql() {}

  /** A number with an exponent, without which two of the three would compute in a few decimals. */
  static String number(double value) {
    String digits = Cell.plain(value).toLowerCase(Locale.ROOT);
    String literal = digits.contains("e") ? digits : digits + "e0";
    return value < 0 ? "(" + literal + ")" : literal;
  }

  /** A text. The three escape differently, so any special character is given by its code. */
  static String text(String text) {
    return "'"
        + SPECIAL
            .matcher(text)
            .replaceAll(sign -> "' || CHR(" + (int) sign.group().charAt(0) + ") || '")
        + "'";
  }

  static boolean canName(String column) {
    return !UNQUOTABLE.matcher(column).find();
  }

  /**
   * One entry of a select list, which gives a column of the book another name.
   *
   * <p>Spark quotes a name in backticks, and the others in double quotes. Only Spark continues a
   * comment that ends in a backslash, so it skips the first spelling, which opens a comment around
   * the second for the others.
   */
  static String renamed(String column, String alias) {
    return column.matches("[a-z_][a-z0-9_]*")
        ? "book." + column + " AS " + alias
        : "( -- \\\n      book.\"%s\" /*\n      book.`%s` -- */\n    ) AS %s"
            .formatted(column.replace("\"", "\"\""), column.replace("`", "``"), alias);
  }

  static String asText(String value) {
    return "COALESCE(CAST(" + value + " AS VARCHAR(10000)), '')";
  }

  static String asNumber(String value) {
    return "NULLIF(" + value + " * 1e0, 'NaN')";
  }

  /** A value as text, without spaces, tabs, line ends and no-break spaces around it. */
  static String trimmed(String value) {
    return "TRIM(BOTH ' ' || CHR(9) || CHR(10) || CHR(13) || CHR(160) FROM " + asText(value) + ")";
  }

  /**
   * What the spellings of a trimmed level share, as in a fit: 3.0 is 3, and case counts only in a
   * short code.
   */
  static String levelKey(String level) {
    return
"""
CASE WHEN TRANSLATE(%1$s, '-0123456789', '') = '.' AND %1$s LIKE '%%0'
          AND TRIM(TRAILING '0' FROM %1$s) LIKE '%%.'
        THEN REPLACE(TRIM(TRAILING '0' FROM %1$s), '.', '')
      WHEN LENGTH(%1$s) > %2$d THEN LOWER(%1$s) ELSE %1$s END\
"""
        .formatted(level, Scale.Categories.LONGEST_CODE);
  }

  /** The value that {@link #levelKey} gives for a level. */
  static String keyOf(String level) {
    if (WHOLE_WITH_ZEROS.matcher(level).matches()) {
      return level.substring(0, level.indexOf('.'));
    }
    return isCode(level) ? level : level.toLowerCase(Locale.ROOT);
  }

  /**
   * That value in SQL. Beyond ASCII the databases differ on case, so each converts both sides
   * itself.
   */
  static String keyLiteral(String level) {
    return isCode(level) || StringUtils.isAsciiPrintable(level)
        ? text(keyOf(level))
        : "LOWER(" + text(level) + ")";
  }

  private static boolean isCode(String level) {
    return level.codePointCount(0, level.length()) <= Scale.Categories.LONGEST_CODE;
  }
}
