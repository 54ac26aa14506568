package org.sparkcredibility.run.simulate;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.apache.commons.math3.random.BitsStreamGenerator;

/** A stream of random numbers that is cheap to start, so that every contract can have its own. */
final class Draws extends BitsStreamGenerator {
  private SplittableRandom source;

  /** The stream at a place such as (seed, contract, period). */
  Draws(long... place) {
    long seed = 0;
    for (long part : place) {
      seed = new SplittableRandom(seed + part).nextLong();
    }
    source = new SplittableRandom(seed);
  }

  @Override
  protected int next(int bits) {
    return source.nextInt() >>> (32 - bits);
  }

  @Override
  public void setSeed(long seed) {
    source = new SplittableRandom(seed);
    clear();
  }

  @Override
  public void setSeed(int seed) {
    setSeed((long) seed);
  }

  @Override
  public void setSeed(int[] seed) {
    setSeed(Arrays.hashCode(seed));
  }
}
