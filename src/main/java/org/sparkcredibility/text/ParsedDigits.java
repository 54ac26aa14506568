package org.sparkcredibility.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.util.Currency;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.text.Notation.DecimalMark;

/**
 * A formatted number taken apart, before its decimal mark is known.
 *
 * @param digits the digits with their separators
 * @param exponent the power of ten, in which a percent sign counts as -2
 * @param currency its sign or code as written; empty without one
 */
record ParsedDigits(boolean negative, String digits, int exponent, String currency) {
  private static final int LONGEST = 400;
  private static final Pattern PARTS =
      Pattern.compile(
          "((?:[^\\d.,]|(?<=\\p{L})\\.)*+)([.,]?\\d(?:[\\d.,' ]*\\d)?[.,]?)"
              + "(?:[eE]([-+]?\\d{1,4}))?(\\D*)");
  private static final Pattern WITH_POINT = grouped(',', '.');
  private static final Pattern WITH_COMMA = grouped('.', ',');
  private static final Pattern CURRENCY_SIGN = Pattern.compile("[A-Z]{0,2}\\p{Sc}");
  private static final Set<String> CURRENCY_NAMES =
      Stream.concat(
              Currency.getAvailableCurrencies().stream().map(Currency::getCurrencyCode),
              Stream.of("Fr.", "SFr.", "kr", "kr.", "zł", "Kč", "Ft", "Rs", "Rs."))
          .collect(Collectors.toUnmodifiableSet());

  /** The parts of the text, or null if it is no number under either mark. */
  static @Nullable ParsedDigits of(String text) {
    if (text.length() > LONGEST) {
      return null;
    }
    Matcher parts = PARTS.matcher(withPlainSigns(CellText.trim(text)));
    if (!parts.matches()) {
      return null;
    }
    String before = parts.group(1);
    String after = parts.group(4);
    int exponent = parts.group(3) == null ? 0 : Integer.parseInt(parts.group(3));
    boolean negative = false;
    int signs = 0;
    StringBuilder rest = new StringBuilder();
    if (before.contains("(") && after.contains(")")) {
      before = before.replaceFirst("\\(", "");
      after = after.replaceFirst("\\)", "");
      negative = true;
      signs++;
    }
    // 12.- is twelve with no cents, not minus twelve.
    if (after.startsWith("-")
        && !Character.isDigit(parts.group(2).charAt(parts.group(2).length() - 1))) {
      after = after.substring(1);
    }
    for (char c : (before + after).toCharArray()) {
      if (c == '-' || c == '+') {
        negative = c == '-';
        signs++;
      } else if (c != ' ') {
        rest.append(c);
      }
    }
    String unit = rest.toString();
    if (unit.equals("%")) {
      exponent -= 2;
    } else if (unit.equals("‰")) {
      exponent -= 3;
    } else if (!unit.isEmpty()
        && !CURRENCY_NAMES.contains(unit)
        && !CURRENCY_SIGN.matcher(unit).matches()) {
      return null;
    }
    return signs > 1
        ? null
        : new ParsedDigits(negative, parts.group(2), exponent, unit.matches("[%‰]") ? "" : unit);
  }

  /** The value if this is the decimal mark, or NaN if the separators do not allow that. */
  double value(DecimalMark mark) {
    boolean comma = mark == DecimalMark.COMMA;
    if (!(comma ? WITH_COMMA : WITH_POINT).matcher(digits).matches()) {
      return Double.NaN;
    }
    StringBuilder plain = new StringBuilder(negative ? "-" : "");
    for (int i = 0; i < digits.length(); i++) {
      char c = digits.charAt(i);
      if (c == (comma ? ',' : '.')) {
        plain.append('.');
      } else if (Character.isDigit(c)) {
        plain.append(c);
      }
    }
    return NumberInput.parseDouble(plain.append('e').append(exponent).toString(), true);
  }

  /** Matches digits in groups of three under one separator, or India's 12,34,567. */
  private static Pattern grouped(char thousands, char decimal) {
    String lakhs = thousands == ',' ? "|[1-9]\\d?(?:,\\d\\d)+,\\d{3}" : "";
    return Pattern.compile(
        "(?:\\d*|[1-9]\\d{0,2}([%c' ])\\d{3}(?:\\1\\d{3})*%s)(?:[%c]\\d*)?"
            .formatted(thousands, lakhs, decimal));
  }

  private static String withPlainSigns(String text) {
    char[] plain = text.toCharArray();
    for (int i = 0; i < plain.length; i++) {
      if (Character.isSpaceChar(plain[i])) {
        plain[i] = ' ';
      } else if (plain[i] == '’') {
        plain[i] = '\'';
      } else if (plain[i] == '−' || plain[i] == '–') {
        plain[i] = '-';
      }
    }
    return new String(plain);
  }
}
