package org.sparkcredibility.portfolio;

import java.io.Serializable;
import java.util.List;

/** One tariff's values in the segment columns, as text, so that they match across file formats. */
public record Segment(List<String> values) implements Serializable, Comparable<Segment> {

  /** The only segment of a portfolio without segment columns. */
  public static final Segment WHOLE = new Segment(List.of());

  public Segment {
    values = List.copyOf(values);
  }

  @Override
  public int compareTo(Segment other) {
    return Keys.compare(values, other.values);
  }
}
