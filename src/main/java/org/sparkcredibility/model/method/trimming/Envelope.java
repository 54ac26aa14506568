package org.sparkcredibility.model.method.trimming;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Chooses the best cap for every volume P. The reciprocal gain {@code v / w² + (u / w²) / P} is a
 * straight line in 1 / P, so the best caps are the lower envelope of those lines.
 */
final class Envelope {
  /** Gains this close are a tie, which the higher cap wins, and no trimming most of all. */
  private static final double TIE = 1e-10;

  private Envelope() {}

  /** A cap, and the volume above which it is the best until the next band starts. */
  public record Band(double fromVolume, TrimmingPoint cap) {}

  private record Line(TrimmingPoint cap, double level, double slope) {
    static Line of(TrimmingPoint cap) {
      double covariance = cap.covariance();
      return new Line(
          cap,
          cap.betweenVariance() / covariance / covariance,
          cap.withinVariance() / covariance / covariance);
    }

    double at(double volume) {
      return level + slope / volume;
    }

    boolean isNowhereBelow(Line other) {
      return level >= other.level * (1 - TIE) && slope >= other.slope * (1 - TIE);
    }

    /** The volume above which a line of a lower level is the lower one. */
    double overtakenAt(Line other) {
      return (other.slope - slope) / (level - other.level);
    }
  }

  /**
   * The bands, by ascending volume from 0.
   *
   * @param caps ascending, the last of them no trimming
   * @param tolerance the share of the gain that may be given up for fewer bands
   */
  public static List<Band> byVolume(List<TrimmingPoint> caps, double tolerance) {
    List<Line> hull = hull(distinct(caps));
    if (hull.isEmpty()) {
      return List.of(new Band(0, caps.get(caps.size() - 1)));
    }
    List<Band> bands = new ArrayList<>(List.of(new Band(0, hull.get(0).cap())));
    for (int from = 0; from < hull.size() - 1; ) {
      int to = from + 1;
      while (to + 1 < hull.size() && canSkip(hull.subList(from, to + 2), tolerance)) {
        to++;
      }
      bands.add(new Band(hull.get(from).overtakenAt(hull.get(to)), hull.get(to).cap()));
      from = to;
    }
    return bands;
  }

  /** The one cap for which a measure of the gain is greatest. */
  public static TrimmingPoint best(List<TrimmingPoint> caps, ToDoubleFunction<TrimmingPoint> gain) {
    TrimmingPoint best = caps.get(caps.size() - 1);
    double most = gain.applyAsDouble(best);
    for (int i = caps.size() - 2; i >= 0; i--) {
      double next = gain.applyAsDouble(caps.get(i));
      if (next > most * (1 + TIE)) {
        best = caps.get(i);
        most = next;
      }
    }
    return best;
  }

  /**
   * The caps' lines from the top down, without those that gain nothing or only tie with a higher
   * one.
   */
  private static List<Line> distinct(List<TrimmingPoint> caps) {
    List<Line> lines = new ArrayList<>();
    for (int i = caps.size() - 1; i >= 0; i--) {
      if (caps.get(i).covariance() != 0) {
        Line line = Line.of(caps.get(i));
        if (lines.isEmpty()
            || !(line.isNowhereBelow(lines.get(0))
                || line.isNowhereBelow(lines.get(lines.size() - 1)))) {
          lines.add(line);
        }
      }
    }
    return lines;
  }

  /** The lines that are lowest for some volume, from the smallest volumes to the largest. */
  private static List<Line> hull(List<Line> lines) {
    lines.sort(Comparator.comparingDouble(Line::slope).thenComparingDouble(Line::level));
    List<Line> hull = new ArrayList<>();
    for (Line line : lines) {
      if (!hull.isEmpty() && line.level() >= hull.get(hull.size() - 1).level() * (1 - TIE)) {
        continue;
      }
      while (hull.size() > 1
          && hull.get(hull.size() - 2).overtakenAt(line)
              <= hull.get(hull.size() - 2).overtakenAt(hull.get(hull.size() - 1))) {
        hull.remove(hull.size() - 1);
      }
      hull.add(line);
    }
    return hull;
  }

  /**
   * Whether the first and last line of a run can replace those between. They lose most where they
   * cross.
   */
  private static boolean canSkip(List<Line> run, double tolerance) {
    double volume = run.get(0).overtakenAt(run.get(run.size() - 1));
    double reached = run.get(0).at(volume);
    return tolerance > 0
        && run.stream().allMatch(line -> reached <= line.at(volume) * (1 + tolerance));
  }
}
