package org.sparkcredibility.output.workbook;

import java.math.BigDecimal;
import java.time.LocalDate;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.dhatim.fastexcel.StyleSetter;
import org.dhatim.fastexcel.Worksheet;
import org.sparkcredibility.run.ResultTable;

/** One column of a sheet. It first sees every cell, to choose its format and width. */
final class SheetColumn {
  /** Excel rounds a number to this many digits, which would change a longer key. */
  private static final int EXACT_DIGITS = 15;

  /** The first day written as a date: Excel takes 1900 for a leap year, and others do not. */
  private static final LocalDate FIRST_DAY = LocalDate.of(1900, 3, 1);

  private static final int LAST_YEAR = 9999;
  private static final int WIDEST = 60;

  private final StructField field;
  private final boolean key;
  private boolean asText;
  private int longestText;
  private double largest;
  private boolean whole = true;
  private double sumOfLogs;
  private long nonZero;

  SheetColumn(StructField field, boolean key) {
    this.field = field;
    this.key = key;
    DataType type = field.dataType();
    this.asText =
        !(type instanceof NumericType || type instanceof DateType || type instanceof BooleanType);
  }

  String name() {
    return field.name();
  }

  int longestText() {
    return longestText;
  }

  /** Surveys a cell of a {@link ResultTable}, where a key of any type may be text. */
  void see(Object cell) {
    DataType type = field.dataType();
    if (cell instanceof Double number && Double.isFinite(number) && !key) {
      seeNumber(number);
      return;
    }
    String text = cell.toString();
    longestText = Math.max(longestText, text.length());
    if (type instanceof DateType) {
      LocalDate day = LocalDate.parse(text);
      asText |= day.isBefore(FIRST_DAY) || day.getYear() > LAST_YEAR;
    } else if (type instanceof NumericType) {
      double number = Double.parseDouble(text);
      asText |=
          !Double.isFinite(number)
              || Math.abs(number) >= Math.pow(10, EXACT_DIGITS)
              || new BigDecimal(text).stripTrailingZeros().precision() > EXACT_DIGITS;
      seeNumber(number);
    }
  }

  private void seeNumber(double number) {
    largest = Math.max(largest, Math.abs(number));
    whole &= number == Math.rint(number);
    if (number != 0) {
      sumOfLogs += Math.log10(Math.abs(number));
      nonZero++;
    }
  }

  void put(Worksheet sheet, int row, int column, Object cell) {
    if (asText) {
      SheetText.put(sheet, row, column, cell.toString());
    } else if (cell instanceof Number number) {
      sheet.value(row, column, number);
    } else if (field.dataType() instanceof NumericType) {
      sheet.value(row, column, new BigDecimal(cell.toString()));
    } else if (field.dataType() instanceof DateType) {
      sheet.value(row, column, LocalDate.parse(cell.toString()));
    } else {
      sheet.value(row, column, Boolean.valueOf(cell.toString()));
    }
  }

  /** Aligns the cells. Text is indented, so that it does not run into a number on its left. */
  StyleSetter aligned(StyleSetter style) {
    return asText
        ? style.horizontalAlignment("left").indent(1)
        : style.horizontalAlignment("right");
  }

  /** How the cells are shown; each holds all its digits. */
  String format() {
    if (asText) {
      return "@";
    } else if (field.dataType() instanceof DateType) {
      return "yyyy-mm-dd";
    } else if (field.dataType() instanceof BooleanType) {
      return "General";
    } else if (key) {
      return whole ? "0" : "General";
    } else if (name().equals("change")) {
      return "0.0%";
    } else if (isScientific()) {
      return "0.000E+00";
    }
    return whole ? "#,##0" : "#,##0." + "0".repeat(decimals());
  }

  /** The decimals shown: two for amounts, four for factors, and more for typically small values. */
  private int decimals() {
    double typical = nonZero == 0 ? 0 : sumOfLogs / nonZero;
    return typical >= 1 ? 2 : Math.min(8, Math.max(4, 2 - (int) Math.floor(typical)));
  }

  private boolean isScientific() {
    return largest >= 1e15 || (largest > 0 && largest < 1e-5);
  }

  /** The column's width in characters. A number that does not fit would show as ####. */
  int width() {
    int digits = 1 + (int) Math.log10(Math.max(1, largest));
    int number = isScientific() ? 11 : digits + digits / 3 + 2 + (whole ? 0 : decimals());
    return Math.min(
        WIDEST,
        Math.max(name().length() + 4, 3 + Math.max(longestText, asText || key ? 0 : number)));
  }
}
