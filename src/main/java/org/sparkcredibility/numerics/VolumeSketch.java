package org.sparkcredibility.numerics;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for any number of contracts, each a volume P and a value X, in every sum of {@code
 * f(P)} times 1, X or X², where f is smooth in log P, as {@code P / (P + k)} is.
 *
 * <p>Each octave of volume has at most 12 nodes: its own contracts while they are that few, and
 * then Chebyshev nodes, over which each contract is spread with its Lagrange weights.
 */
public final class VolumeSketch implements Serializable {

  private transient @Nullable Octave[] octaves = new Octave[0];
  private int lowestExponent;
  private long count;

  /** Takes in a contract with a positive volume. */
  public void add(double volume, double value) {
    Require.positive("a volume", volume);
    octave(Math.getExponent(volume)).add(volume, value);
    count++;
  }

  /** Adds another sketch's contracts, and leaves that sketch as it is. */
  public void merge(VolumeSketch other) {
    for (int i = 0; i < other.octaves.length; i++) {
      Octave part = other.octaves[i];
      if (part != null) {
        octave(other.lowestExponent + i).merge(part);
      }
    }
    count += other.count;
  }

  /** The number of contracts. */
  public long count() {
    return count;
  }

  /** The nodes as they are now. Take them once, and then ask them for any number of sums. */
  public Nodes nodes() {
    Nodes.Builder nodes = new Nodes.Builder();
    for (Octave octave : octaves) {
      if (octave != null) {
        octave.addTo(nodes);
      }
    }
    return nodes.build(count);
  }

  /** Plain numbers travel much faster than an object for each octave of each segment. */
  private void writeObject(ObjectOutputStream out) throws IOException {
    out.defaultWriteObject();
    out.writeInt(octaves.length);
    for (Octave octave : octaves) {
      out.writeBoolean(octave != null);
      if (octave != null) {
        octave.write(out);
      }
    }
  }

  private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
    in.defaultReadObject();
    octaves = new Octave[in.readInt()];
    for (int i = 0; i < octaves.length; i++) {
      octaves[i] = in.readBoolean() ? new Octave(lowestExponent + i, in) : null;
    }
  }

  private Octave octave(int exponent) {
    if (octaves.length == 0) {
      lowestExponent = exponent;
    }
    if (exponent < lowestExponent || exponent >= lowestExponent + octaves.length) {
      int lowest = Math.min(exponent, lowestExponent);
      int end = Math.max(exponent + 1, lowestExponent + octaves.length);
      @Nullable Octave[] wider = new Octave[end - lowest];
      System.arraycopy(octaves, 0, wider, lowestExponent - lowest, octaves.length);
      octaves = wider;
      lowestExponent = lowest;
    }
    Octave octave = octaves[exponent - lowestExponent];
    if (octave == null) {
      octave = new Octave(exponent);
      octaves[exponent - lowestExponent] = octave;
    }
    return octave;
  }
}
