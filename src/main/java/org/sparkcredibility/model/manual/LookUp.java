package org.sparkcredibility.model.manual;

import java.util.List;
import org.apache.commons.lang3.Range;
import org.jspecify.annotations.Nullable;

/** One step of a {@link Manual}: it gives a row a relativity, or no price. */
public sealed interface LookUp {
  String name();

  /** The columns of the book that it reads. */
  List<String> columns();

  /** How many figures it holds. */
  default int size() {
    return 1;
  }

  /** Whether a row that it cannot price gets the fallback of its part, if that has one. */
  default boolean fallsBack() {
    return false;
  }

  /**
   * Relativities along one scale, or along two.
   *
   * @param relativities by the first scale's places, and within each by the second's
   * @param unseenIsOne whether a value without a place has the relativity 1; if not, it has no
   *     price
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Relativities(String name, List<Scale> scales, double[] relativities, boolean unseenIsOne)
      implements LookUp {
    @Override
    public List<String> columns() {
      return scales.stream().map(Scale::column).toList();
    }

    @Override
    public int size() {
      return relativities.length;
    }

    @Override
    public boolean fallsBack() {
      return !unseenIsOne;
    }

    /** How many relativities each place of the first scale has. */
    public int width() {
      return scales.size() == 1 ? 1 : scales.get(1).size();
    }
  }

  /**
   * A number x with the relativity {@code exp(slope (x - origin))}.
   *
   * @param range the values that have a price; null for all
   */
  record Slope(String name, double slope, double origin, @Nullable Range<Double> range)
      implements LookUp {
    @Override
    public List<String> columns() {
      return List.of(name);
    }
  }

  /** A column that is itself the relativity, and must be above 0. */
  record ManualRate(String name) implements LookUp {
    @Override
    public List<String> columns() {
      return List.of(name);
    }
  }

  /**
   * Where factors determine each other, an equation that every fitted row meets. It gives 1 if the
   * product of its own look-ups is within a range, and otherwise no price.
   */
  record Condition(String name, List<LookUp> factors, Range<Double> range) implements LookUp {
    @Override
    public List<String> columns() {
      return factors.stream().flatMap(factor -> factor.columns().stream()).toList();
    }

    @Override
    public int size() {
      return factors.stream().mapToInt(LookUp::size).sum();
    }

    @Override
    public boolean fallsBack() {
      return true;
    }
  }
}
