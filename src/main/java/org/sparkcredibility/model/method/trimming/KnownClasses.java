package org.sparkcredibility.model.method.trimming;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;

/**
 * A portfolio of known risk classes whose ratios or claims take finitely many values (Gisler 1980,
 * chapter 2). Its size is the number of periods in model I and the volume in model II.
 */
public final class KnownClasses {
  private final Trimmed trimmed;
  private final double[] values;
  private final List<RiskClass> classes;

  /**
   * One class of risks.
   *
   * @param frequency claims per unit of volume; 1 where ratios are trimmed
   * @param masses the probability of each of the portfolio's values
   * @param logLikelihood of one observed value
   */
  public record RiskClass(
      double probability,
      double frequency,
      List<Double> masses,
      DoubleUnaryOperator logLikelihood) {}

  /** The values must be distinct and ascending. */
  public KnownClasses(Trimmed trimmed, double[] values, List<RiskClass> classes) {
    this.trimmed = trimmed;
    this.values = values.clone();
    this.classes = List.copyOf(classes);
  }

  /** A class's mean after trimming. */
  private double mean(RiskClass risk, double point) {
    return moment(risk, value -> Math.min(value, point));
  }

  private double moment(RiskClass risk, DoubleUnaryOperator function) {
    double sum = 0;
    for (int r = 0; r < values.length; r++) {
      sum += risk.masses().get(r) * function.applyAsDouble(values[r]);
    }
    return risk.frequency() * sum;
  }

  /** The collective mean after trimming. */
  public double mean(double point) {
    return classes.stream().mapToDouble(risk -> risk.probability() * mean(risk, point)).sum();
  }

  public TrimmingPoint cap(double point) {
    double trimmedMean = mean(point);
    double fullMean = mean(Double.POSITIVE_INFINITY);
    double covariance = 0;
    double between = 0;
    double within = 0;
    for (RiskClass risk : classes) {
      double own = mean(risk, point);
      double centre = trimmed == Trimmed.RATIOS ? own : 0;
      covariance +=
          risk.probability()
              * (own - trimmedMean)
              * (mean(risk, Double.POSITIVE_INFINITY) - fullMean);
      between += risk.probability() * (own - trimmedMean) * (own - trimmedMean);
      within +=
          risk.probability() * moment(risk, value -> Math.pow(Math.min(value, point) - centre, 2));
    }
    // Classes with equal means still differ by rounding, which a gain without scale would magnify.
    boolean flat = between <= 1e-24 * trimmedMean * trimmedMean;
    return new TrimmingPoint(point, flat ? 0 : covariance, between, within);
  }

  /**
   * The optimal cap. Between two values the gain is {@code n (a + b M)² / (c + d M + e M²)}, whose
   * only maximum is at {@code (a d - 2 b c) / (b d - 2 a e)} (the theorems of section 2.2).
   */
  public TrimmingPoint best(double size) {
    List<TrimmingPoint> caps = new ArrayList<>();
    for (int r = 0; r + 1 < values.length; r++) {
      // Capped at the lowest value, ratios are constant; claims count then, if they are positive.
      TrimmingPoint start = cap(values[r]);
      if (r > 0 || trimmed == Trimmed.CLAIMS) {
        caps.add(start);
      }
      // In units of the interval, w is linear and n v + u quadratic: three points give them
      // exactly.
      double width = values[r + 1] - values[r];
      TrimmingPoint middle = cap(values[r] + width / 2);
      TrimmingPoint end = cap(values[r + 1]);
      double a = start.covariance();
      double b = end.covariance() - a;
      double c = spread(start, size);
      double e = 2 * (c + spread(end, size)) - 4 * spread(middle, size);
      double d = spread(end, size) - c - e;
      double share = (a * d - 2 * b * c) / (b * d - 2 * a * e);
      if (share > 1e-9 && share < 1) {
        caps.add(cap(values[r] + share * width));
      }
    }
    caps.add(cap(Double.POSITIVE_INFINITY));
    return Envelope.best(caps, cap -> cap.gain(size));
  }

  private static double spread(TrimmingPoint cap, double size) {
    return size * cap.betweenVariance() + cap.withinVariance();
  }

  /** The credibility premium with a cap (eq. 1 and 3). */
  public double premium(TrimmingPoint cap, double size, double[] observed) {
    double own = DoubleStream.of(observed).map(value -> Math.min(value, cap.point())).sum() / size;
    return mean(Double.POSITIVE_INFINITY) + cap.factor(size) * (own - mean(cap.point()));
  }

  /** The expected true premium given the observations, which no estimator can beat. */
  public double posteriorMean(double size, double[] observed) {
    double[] logs = new double[classes.size()];
    for (int k = 0; k < logs.length; k++) {
      RiskClass risk = classes.get(k);
      logs[k] =
          Math.log(risk.probability()) + DoubleStream.of(observed).map(risk.logLikelihood()).sum();
      if (trimmed == Trimmed.CLAIMS) {
        logs[k] += observed.length * Math.log(risk.frequency()) - size * risk.frequency();
      }
    }
    double top = Arrays.stream(logs).max().orElseThrow();
    if (!Double.isFinite(top)) {
      throw new IllegalArgumentException(
          "no class can give the observations " + Arrays.toString(observed));
    }
    double weights = 0;
    double sum = 0;
    for (int k = 0; k < logs.length; k++) {
      weights += Math.exp(logs[k] - top);
      sum += Math.exp(logs[k] - top) * mean(classes.get(k), Double.POSITIVE_INFINITY);
    }
    return sum / weights;
  }
}
