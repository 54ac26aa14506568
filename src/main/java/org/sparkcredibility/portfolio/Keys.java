package org.sparkcredibility.portfolio;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The columns that together identify a contract. */
public record Keys(List<KeyColumn> segments, List<KeyColumn> levels, List<KeyColumn> contract)
    implements Serializable {

  private static final Pattern DIGITS = Pattern.compile("[0-9]+");
  private static final Comparator<String> NUMBERS_FIRST =
      Comparator.<String>comparingInt(
              text -> DIGITS.matcher(text).matches() ? text.length() : Integer.MAX_VALUE)
          .thenComparing(Comparator.naturalOrder());

  /** In the order of a result: segments, levels, contract. */
  public List<KeyColumn> shown() {
    return Stream.of(segments, levels, contract).flatMap(List::stream).toList();
  }

  /** In the order of a packed key, which starts with what the claims are sure to have. */
  List<KeyColumn> packed() {
    return Stream.of(contract, segments, levels).flatMap(List::stream).toList();
  }

  /** Names a segment for a message: {@code line = marine}. */
  public String label(Segment segment) {
    return label(segments, segment.values());
  }

  /** Pairs values with the names of their columns. */
  public static String label(List<KeyColumn> columns, List<String> values) {
    List<String> parts = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      parts.add(columns.get(i).name() + " = " + values.get(i));
    }
    return String.join(", ", parts);
  }

  /** Orders keys of equal length for a reader: 2 before 10, and numbers before words. */
  public static int compare(List<String> left, List<String> right) {
    for (int i = 0; i < left.size(); i++) {
      int order = NUMBERS_FIRST.compare(left.get(i), right.get(i));
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }
}
