package org.sparkcredibility.model.wrapper.tariff.term;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The order in which a reader looks for levels: {@code <2, 2-3, 11-15, 16+}, and then words. */
final class LevelOrder {
  /** A level's first number. A hyphen after a letter is no sign. */
  private static final Pattern NUMBER =
      Pattern.compile("(?:(?<![\\p{L}\\d])-)?(?:\\d{1,3}(?:,\\d{3})+(?!\\d)|\\d+)(?:\\.\\d+)?");

  private static final Pattern BELOW =
      Pattern.compile("(?i)(?:<=?|≤|under|below|up to|less than|[(\\[]-inf,)\\W*$");
  private static final Pattern ABOVE = Pattern.compile("(?i)(?:>=?|≥|over|above|more than)\\W*$");
  private static final Pattern MARKS = Pattern.compile("[^\\p{L}]+$");

  private static final Comparator<Key> ORDER =
      Comparator.comparingInt(Key::rank)
          .thenComparing(Key::words)
          .thenComparingDouble(Key::number)
          .thenComparingInt(Key::side)
          .thenComparing(Key::level);

  /**
   * What levels are compared by.
   *
   * @param rank in an order that the job states
   * @param words what stands before the number
   * @param side -1 for a level below its number, 1 for one above
   */
  private record Key(int rank, String words, double number, int side, String level) {}

  private LevelOrder() {}

  /** Sorts levels. Those that the job states come first, in its order. */
  static String[] sorted(Collection<String> levels, List<String> stated) {
    Map<String, Integer> ranks = new HashMap<>();
    stated.forEach(level -> ranks.putIfAbsent(LevelSpellings.key(level), ranks.size()));
    return levels.stream()
        .map(
            level ->
                key(
                    level,
                    ranks.isEmpty()
                        ? 0
                        : ranks.getOrDefault(LevelSpellings.key(level), ranks.size())))
        .sorted(ORDER)
        .map(Key::level)
        .toArray(String[]::new);
  }

  private static Key key(String level, int rank) {
    Matcher number = NUMBER.matcher(level);
    if (!number.find()) {
      return new Key(rank, level, Double.POSITIVE_INFINITY, 0, level);
    }
    String before = level.substring(0, number.start());
    Matcher below = BELOW.matcher(before);
    Matcher above = ABOVE.matcher(before);
    int side = below.find() ? -1 : above.find() ? 1 : 0;
    String words = side == 0 ? before : before.substring(0, (side < 0 ? below : above).start());
    return new Key(
        rank,
        MARKS.matcher(words).replaceFirst(""),
        Double.parseDouble(number.group().replace(",", "")),
        side,
        level);
  }
}
