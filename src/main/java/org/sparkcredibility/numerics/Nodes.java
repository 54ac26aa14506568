package org.sparkcredibility.numerics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** The contracts of a {@link VolumeSketch}, ready to be summed with any smooth weights. */
public final class Nodes {
  private final Node[] nodes;
  private final long count;

  /** A node's share of the contracts, and of their distances from a centre and their squares. */
  private record Node(double volume, double share, double centre, double first, double second) {}

  static final class Builder {
    private final List<Node> nodes = new ArrayList<>();

    void add(double volume, double share, double centre, double first, double second) {
      nodes.add(new Node(volume, share, centre, first, second));
    }

    Nodes build(long count) {
      return new Nodes(nodes.toArray(Node[]::new), count);
    }
  }

  private Nodes(Node[] nodes, long count) {
    this.nodes = nodes;
    this.count = count;
  }

  /** The number of contracts. */
  public long count() {
    return count;
  }

  /** The number of nodes. */
  public int size() {
    return nodes.length;
  }

  /** The largest volume, to within a factor of two; 0 without contracts. */
  public double largestVolume() {
    double largest = 0;
    for (Node node : nodes) {
      largest = Math.max(largest, node.volume);
    }
    return largest;
  }

  /** The sum of {@code f(P)}. */
  public double sum(DoubleUnaryOperator ofVolume) {
    return weighted(ofVolume).total();
  }

  /** The contracts with the weights {@code a = weight(P)}. */
  public Weighted weighted(DoubleUnaryOperator weight) {
    return new Weighted(weight);
  }

  /** Sums over the contracts with one set of weights a. */
  public final class Weighted {
    private final double[] weights = new double[nodes.length];
    private final double total;
    private final int heaviest;

    private Weighted(DoubleUnaryOperator weight) {
      double sum = 0;
      int top = 0;
      for (int k = 0; k < nodes.length; k++) {
        weights[k] = weight.applyAsDouble(nodes[k].volume);
        sum += weights[k] * nodes[k].share;
        if (weights[k] > weights[top]) {
          top = k;
        }
      }
      total = sum;
      heaviest = top;
    }

    /** The sum of the weights a. */
    public double total() {
      return total;
    }

    /** The sum of {@code a (X - about)}. */
    public double sumAbout(double about) {
      double sum = 0;
      for (int k = 0; k < nodes.length; k++) {
        sum += weights[k] * (nodes[k].first + nodes[k].share * (nodes[k].centre - about));
      }
      return sum;
    }

    /** The weighted mean of X. It needs a contract, and a total that is not 0. */
    public double mean() {
      double near = nodes[heaviest].centre;
      return near + sumAbout(near) / total;
    }

    /** The sum of {@code a (X - about)²}, for weights that are not negative. */
    public double squaresAbout(double about) {
      double sum = 0;
      for (int k = 0; k < nodes.length; k++) {
        Node node = nodes[k];
        double distance = node.centre - about;
        sum += weights[k] * (node.second + distance * (2 * node.first + distance * node.share));
      }
      return Math.max(sum, 0);
    }

    /** The sum of {@code a f(P)}. */
    public double sum(DoubleUnaryOperator ofVolume) {
      double sum = 0;
      for (int k = 0; k < nodes.length; k++) {
        sum += weights[k] * nodes[k].share * ofVolume.applyAsDouble(nodes[k].volume);
      }
      return sum;
    }

    /** The sum of {@code a (1 - a / total) f(P)}, also when one contract dwarfs the others. */
    public double sumWithComplement(DoubleUnaryOperator ofVolume) {
      double sum = 0;
      double besideHeaviest = weights[heaviest] * (nodes[heaviest].share - 1);
      for (int k = 0; k < nodes.length; k++) {
        if (k != heaviest) {
          besideHeaviest += weights[k] * nodes[k].share;
          sum += term(k, total - weights[k], ofVolume);
        }
      }
      return sum + term(heaviest, besideHeaviest, ofVolume);
    }

    private double term(int k, double others, DoubleUnaryOperator ofVolume) {
      Node node = nodes[k];
      return weights[k] * node.share * (others / total) * ofVolume.applyAsDouble(node.volume);
    }
  }
}
