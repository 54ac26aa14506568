package org.sparkcredibility.input.text;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.text.ColumnNames;

/**
 * The row that names the columns.
 *
 * @param end the position at which the data starts
 * @param matches how well it fits the job's columns; 0 if not at all
 * @param complete whether no other row could fit them better
 */
public record Header(List<String> names, long end, int matches, boolean complete) {
  /** The limit on title rows and empty rows above the header. */
  public static final int DEEPEST = 100;

  /** Stands for the header of a file that has only empty rows. */
  public static final Header NONE = new Header(List.of(), 0, 0, false);

  /** The first row that names the most of the job's columns, or failing that the fullest. */
  public static Header find(Records records, SourceSpec spec) {
    Set<String> wanted = spec.headings();
    Header best = NONE;
    for (int row = 0; row < DEEPEST && !best.complete && records.advance(); row++) {
      List<String> names = records.texts();
      long named =
          names.stream().map(ColumnNames::fold).distinct().filter(wanted::contains).count();
      boolean several = filled(names) > 1;
      // A pattern such as * also matches titles and data, so it counts for less than a name.
      int matches = (int) (2 * named) + (several && names.stream().anyMatch(spec::isWide) ? 1 : 0);
      boolean complete = several && spec.wide() == null && named > 0 && named == wanted.size();
      Header header = new Header(names, records.position(), matches, complete);
      best = header.isBetterThan(best) ? header : best;
    }
    return best;
  }

  public boolean isBetterThan(Header other) {
    return matches != other.matches ? matches > other.matches : fullness() > other.fullness();
  }

  /**
   * Where no name tells the header, words count double, so that one with a blank name beats a row
   * of numbers.
   */
  private long fullness() {
    return filled(names)
        + (matches > 0
            ? 0
            : names.stream().filter(name -> name.chars().anyMatch(Character::isLetter)).count());
  }

  private static long filled(List<String> names) {
    return names.stream().filter(name -> !name.isEmpty()).count();
  }

  /** The number of fields up to the last name. */
  public int named() {
    return IntStream.range(0, names.size()).filter(i -> !names.get(i).isEmpty()).max().orElse(-1)
        + 1;
  }

  int[] fields(Predicate<String> test) {
    return IntStream.range(0, names.size()).filter(i -> test.test(names.get(i))).toArray();
  }
}
