package org.sparkcredibility.text;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The words with which people and programs label a row or column that sums up others. */
public final class TotalWords {
  private static final String TOTAL =
      "(?:(?:grand|sub|overall)[- ]?)?(?:totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt"
          + "|totaal|totale|totalt|somme|total g[eé]n[eé]ral)";

  /** Words for a margin that are too common to count inside a longer text. */
  private static final String MARGIN = "alle?|overall|average|mean|mittelwert|durchschnitt";

  private static final Pattern ALONE =
      Pattern.compile("(?iu)\\W{0,5}(?:" + TOTAL + "|" + MARGIN + ")\\W{0,5}");
  private static final Pattern AMONG_OTHERS =
      Pattern.compile("(?ius)\\W{0,5}" + TOTAL + "(?:\\W.*)?|.* " + TOTAL + ":?");

  /** Runs of three letters, one of which is in every word for a total or a margin. */
  private static final int[] STEMS =
      Stream.of("tot", "sum", "som", "ges", "all", "ave", "mea", "mit", "dur")
          .mapToInt(stem -> stem.charAt(0) << 16 | stem.charAt(1) << 8 | stem.charAt(2))
          .toArray();

  private TotalWords() {}

  /** Whether the text is a word for a total and nothing else. */
  public static boolean is(String text) {
    return text.length() >= 3
        && !Character.isDigit(text.charAt(text.length() - 1))
        && ALONE.matcher(text).matches();
  }

  /** Whether the text is, starts with or ends with a word for a total, as "Motor Total" does. */
  public static boolean labels(String text) {
    return is(text) || AMONG_OTHERS.matcher(text).matches();
  }

  /** Whether UTF-8 text may hold a word for a total. It is quick enough for every key. */
  public static boolean mayOccurIn(byte[] bytes, int from, int to) {
    int latest = 0;
    for (int i = from; i < to; i++) {
      latest = (latest << 8 | (bytes[i] & 0xFF) | 0x20) & 0xFFFFFF;
      for (int k = 0; bytes[i] >= 'A' && k < STEMS.length; k++) {
        if (latest == STEMS[k]) {
          return true;
        }
      }
    }
    return false;
  }
}
