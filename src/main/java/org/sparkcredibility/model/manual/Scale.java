package org.sparkcredibility.model.manual;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a column's value finds its place among some relativities. */
public sealed interface Scale {
  String column();

  /** The number of places. */
  int size();

  /**
   * A category.
   *
   * @param levels a blank is the empty one
   * @param groups for each level, the group whose relativity it has; empty if it has its own
   */
  record Categories(String column, List<String> levels, List<String> groups) implements Scale {
    /** Up to this length a level is a code, in which case matters: class a is not class A. */
    public static final int LONGEST_CODE = 2;

    @Override
    public int size() {
      return levels.size();
    }
  }

  /**
   * A number. Its places are the knots, then the values apart, and then a blank if that has one.
   *
   * @param curve whether the log relativity is linear between two knots; if not, they are the lower
   *     edges of bands. Beyond the ends it is constant.
   * @param unseen codes that have no place
   */
  record Numbers(
      String column,
      List<Double> knots,
      boolean curve,
      List<Double> apart,
      boolean blank,
      List<Double> unseen)
      implements Scale {
    @Override
    public int size() {
      return knots.size() + apart.size() + (blank ? 1 : 0);
    }

    /** The knot or the value apart at a place; null for the blank. */
    public @Nullable Double value(int place) {
      int beyond = place - knots.size();
      return beyond < 0 ? knots.get(place) : beyond < apart.size() ? apart.get(beyond) : null;
    }
  }
}
