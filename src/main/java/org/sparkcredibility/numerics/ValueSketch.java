package org.sparkcredibility.numerics;

import java.io.Serializable;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The weight of each value of a column, for quantiles. While there are too many distinct values, it
 * drops the last binary digit of all of them. What remains depends only on the set of values, and
 * not on their order or on how they were split, as it would in a randomised sketch.
 */
public final class ValueSketch implements Serializable {
  private static final int MOST_VALUES = 1024;

  /** Keeps a share that is met exactly from depending on the order of summation. */
  private static final double ROUNDING = 1e-9;

  // An open hash table by the values' bits; a weight of 0 marks a free place.
  private long[] keys = new long[16];
  private double[] weights = new double[16];
  private int size;
  private long mask = -1;

  /** Takes a finite value and a positive weight. */
  public void add(double value, double weight) {
    put(Double.doubleToRawLongBits(value + 0.0), weight);
    while (size > MOST_VALUES) {
      rebuild(mask << 1, keys.length);
    }
    if (2 * size > keys.length) {
      rebuild(mask, 2 * keys.length);
    }
  }

  private void put(long bits, double weight) {
    long key = bits & mask;
    int place = (int) (((key ^ (key >>> 32)) * 0x9E3779B97F4A7C15L) >>> 40) & (keys.length - 1);
    while (weights[place] != 0 && keys[place] != key) {
      place = (place + 1) & (keys.length - 1);
    }
    size += weights[place] == 0 ? 1 : 0;
    keys[place] = key;
    weights[place] += weight;
  }

  private void rebuild(long newMask, int capacity) {
    long[] oldKeys = keys;
    double[] oldWeights = weights;
    keys = new long[capacity];
    weights = new double[capacity];
    size = 0;
    mask = newMask;
    for (int i = 0; i < oldKeys.length; i++) {
      if (oldWeights[i] != 0) {
        put(oldKeys[i], oldWeights[i]);
      }
    }
  }

  public void merge(ValueSketch other) {
    rebuild(mask & other.mask, keys.length);
    other.values().forEach(this::add);
  }

  /** The values that are kept, with their weights. */
  public NavigableMap<Double, Double> values() {
    NavigableMap<Double, Double> values = new TreeMap<>();
    for (int i = 0; i < keys.length; i++) {
      if (weights[i] != 0) {
        values.merge(Double.longBitsToDouble(keys[i]) + 0.0, weights[i], Double::sum);
      }
    }
    return values;
  }

  /** For each of some rising shares, the least value up to which that share of the weight lies. */
  public double[] quantiles(double... shares) {
    NavigableMap<Double, Double> values = values();
    double total = values.values().stream().mapToDouble(Double::doubleValue).sum();
    double[] found = new double[shares.length];
    double sum = 0;
    int next = 0;
    for (Map.Entry<Double, Double> value : values.entrySet()) {
      sum += value.getValue();
      while (next < shares.length && sum >= (shares[next] - ROUNDING) * total) {
        found[next++] = value.getKey();
      }
    }
    return found;
  }
}
