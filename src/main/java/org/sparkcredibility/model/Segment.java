package org.sparkcredibility.model;

import java.io.Serializable;
import java.util.List;

/** One segment's values in the segment columns, as text, so that they match across file formats. */
public record Segment(List<String> values) implements Serializable, Comparable<Segment> {

  /** The only segment of a portfolio without segment columns. */
  public static final Segment WHOLE = new Segment(List.of());

  public Segment {
    values = List.copyOf(values);
  }

  @Override
  public int compareTo(Segment other) {
    return compare(values, other.values);
  }

  /** Orders keys of equal length for a reader: 2 before 10, and numbers before words. */
  public static int compare(List<String> left, List<String> right) {
    for (int i = 0; i < left.size(); i++) {
      String one = left.get(i);
      String other = right.get(i);
      int order = Integer.compare(digits(one), digits(other));
      order = order != 0 ? order : one.compareTo(other);
      if (order != 0) {
        return order;
      }
    }
    return 0;
  }

  /** The length of a whole number; for any other text, more than any number has. */
  private static int digits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return Integer.MAX_VALUE;
      }
    }
    return text.isEmpty() ? Integer.MAX_VALUE : text.length();
  }
}
