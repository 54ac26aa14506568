package org.sparkcredibility.numerics;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The contracts of a {@link VolumeSketch} whose volumes lie within one power of two.
 *
 * <p>It sums the Chebyshev polynomials of the log volume, which takes no division; the Lagrange
 * weights of the nodes are a linear map of those sums.
 */
final class Octave {
  private static final int NODES = 12;
  private static final int FIRST = NODES;
  private static final int SECOND = 2 * NODES;
  private static final double TWO_OVER_LOG_TWO = 2 / Math.log(2);
  private static final double[] NODE_VOLUMES = new double[NODES];
  private static final double[][] NODE_WEIGHTS = new double[NODES][NODES];

  static {
    for (int node = 0; node < NODES; node++) {
      double angle = Math.PI * (node + 0.5) / NODES;
      NODE_VOLUMES[node] = Math.pow(2, (Math.cos(angle) + 1) / 2);
      for (int degree = 0; degree < NODES; degree++) {
        NODE_WEIGHTS[node][degree] = (degree == 0 ? 1 : 2) * Math.cos(degree * angle) / NODES;
      }
    }
  }

  private final double start;
  private final double inverseStart;

  /** Pairs of volume and value while listed; then each polynomial's sums with 1, x and x². */
  private double[] cells = new double[2];

  private boolean listed = true;
  private long count;
  private double centre;
  private double smallest = Double.POSITIVE_INFINITY;
  private double largest;

  Octave(int exponent) {
    start = Math.scalb(1.0, exponent);
    inverseStart = 1 / start;
  }

  /** Reads what {@link #write} wrote. */
  Octave(int exponent, DataInput in) throws IOException {
    this(exponent);
    listed = in.readBoolean();
    count = in.readLong();
    centre = in.readDouble();
    smallest = in.readDouble();
    largest = in.readDouble();
    byte[] bytes = new byte[in.readInt()];
    in.readFully(bytes);
    cells = new double[bytes.length / Double.BYTES];
    ByteBuffer.wrap(bytes).asDoubleBuffer().get(cells);
  }

  void write(DataOutput out) throws IOException {
    out.writeBoolean(listed);
    out.writeLong(count);
    out.writeDouble(centre);
    out.writeDouble(smallest);
    out.writeDouble(largest);
    ByteBuffer bytes = ByteBuffer.allocate(cells.length * Double.BYTES);
    bytes.asDoubleBuffer().put(cells);
    out.writeInt(bytes.capacity());
    out.write(bytes.array());
  }

  void add(double volume, double value) {
    if (volume < smallest) {
      smallest = volume;
    }
    if (volume > largest) {
      largest = volume;
    }
    if (listed && count < NODES) {
      int at = 2 * (int) count++;
      if (at == cells.length) {
        cells = Arrays.copyOf(cells, Math.min(2 * at, 2 * NODES));
      }
      cells[at] = volume;
      cells[at + 1] = value;
      return;
    }
    if (listed) {
      stopListing();
    }
    spread(volume, value);
    count++;
    // The sums are centred on the running mean, so that an early outlier causes no cancellation.
    if ((count & (count - 1)) == 0) {
      centreOn(mean());
    }
  }

  void merge(Octave other) {
    if (other.listed) {
      for (int j = 0; j < other.count; j++) {
        add(other.cells[2 * j], other.cells[2 * j + 1]);
      }
      return;
    }
    if (listed) {
      stopListing();
    }
    double share = (double) other.count / (count + other.count);
    centreOn(count == 0 ? other.mean() : mean() + share * (other.mean() - mean()));
    double[] theirs = other.cells.clone();
    shift(theirs, other.centre - centre);
    for (int i = 0; i < cells.length; i++) {
      cells[i] += theirs[i];
    }
    count += other.count;
    smallest = Math.min(smallest, other.smallest);
    largest = Math.max(largest, other.largest);
  }

  void addTo(Nodes.Builder nodes) {
    if (listed) {
      for (int j = 0; j < count; j++) {
        nodes.add(cells[2 * j], 1, cells[2 * j + 1], 0, 0);
      }
    } else if (smallest == largest) {
      nodes.add(smallest, cells[0], centre, cells[FIRST], cells[SECOND]);
    } else {
      for (int node = 0; node < NODES; node++) {
        nodes.add(
            start * NODE_VOLUMES[node], at(node, 0), centre, at(node, FIRST), at(node, SECOND));
      }
    }
  }

  private double at(int node, int offset) {
    double sum = 0;
    for (int degree = 0; degree < NODES; degree++) {
      sum += NODE_WEIGHTS[node][degree] * cells[offset + degree];
    }
    return sum;
  }

  private void stopListing() {
    double[] pairs = cells;
    cells = new double[3 * NODES];
    listed = false;
    centre = pairs[1];
    for (int j = 1; j < count; j++) {
      centre += (pairs[2 * j + 1] - centre) / (j + 1);
    }
    for (int j = 0; j < count; j++) {
      spread(pairs[2 * j], pairs[2 * j + 1]);
    }
  }

  private void spread(double volume, double value) {
    double[] sums = cells;
    double place = Math.log(volume * inverseStart) * TWO_OVER_LOG_TWO - 1;
    double distance = value - centre;
    double square = distance * distance;
    double polynomial = 1;
    double before = place;
    for (int degree = 0; degree < NODES; degree++) {
      sums[degree] += polynomial;
      sums[FIRST + degree] += polynomial * distance;
      sums[SECOND + degree] += polynomial * square;
      double next = 2 * place * polynomial - before;
      before = polynomial;
      polynomial = next;
    }
  }

  private double mean() {
    return centre + cells[FIRST] / count;
  }

  private void centreOn(double target) {
    shift(cells, centre - target);
    centre = target;
  }

  private static void shift(double[] sums, double by) {
    for (int degree = 0; degree < NODES; degree++) {
      sums[SECOND + degree] += by * (2 * sums[FIRST + degree] + by * sums[degree]);
      sums[FIRST + degree] += by * sums[degree];
    }
  }
}
