package org.sparkcredibility.run.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.AbstractRealDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.ParetoDistribution;
import org.apache.commons.math3.distribution.WeibullDistribution;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.method.trimming.Discretisation;
import org.sparkcredibility.model.method.trimming.KnownClasses;
import org.sparkcredibility.model.method.trimming.KnownClasses.RiskClass;
import org.sparkcredibility.model.method.trimming.Trimmed;

/** Reads the risk classes of a trimming problem, which are all discrete or all continuous. */
final class RiskClasses {
  private static final int MOST_POINTS = 5_000;

  /** Printed probabilities are rounded; anything further off is a mistake. */
  private static final double ROUNDING = 1e-6;

  private RiskClasses() {}

  enum Family {
    LOGNORMAL,
    GAMMA,
    WEIBULL,
    PARETO
  }

  static KnownClasses read(Settings problem, Trimmed trimmed) {
    boolean discrete = problem.has("values");
    List<String> keys =
        new ArrayList<>(
            discrete ? List.of("probabilities") : List.of("distribution", "shape", "scale"));
    keys.add("probability");
    if (trimmed == Trimmed.CLAIMS) {
      keys.add("frequency");
    }
    List<Settings> sections = problem.elements("classes", keys.toArray(String[]::new));
    double all = sections.stream().mapToDouble(risk -> risk.positive("probability")).sum();
    if (Math.abs(all - 1) > ROUNDING) {
      throw new IllegalArgumentException("the probabilities of its classes must add up to 1");
    }
    double[] values =
        discrete
            ? values(problem)
            : Discretisation.grid(
                sections.stream().map(RiskClasses::distribution).toList(),
                (int) problem.whole("points", 10, MOST_POINTS));
    List<RiskClass> classes = new ArrayList<>();
    for (Settings risk : sections) {
      double probability = risk.positive("probability") / all;
      double frequency = trimmed == Trimmed.CLAIMS ? risk.positive("frequency") : 1;
      if (discrete) {
        List<Double> masses = masses(risk, values.length);
        classes.add(
            new RiskClass(
                probability,
                frequency,
                masses,
                seen -> {
                  int r = Arrays.binarySearch(values, seen);
                  return r < 0 ? Double.NEGATIVE_INFINITY : Math.log(masses.get(r));
                }));
      } else {
        AbstractRealDistribution distribution = distribution(risk);
        classes.add(
            new RiskClass(
                probability,
                frequency,
                Discretisation.masses(distribution, values),
                distribution::logDensity));
      }
    }
    return new KnownClasses(trimmed, values, classes);
  }

  private static double[] values(Settings problem) {
    double[] values = problem.numbers("values").stream().mapToDouble(value -> value).toArray();
    if (values.length > MOST_POINTS
        || IntStream.range(1, values.length).anyMatch(r -> values[r] <= values[r - 1])) {
      throw problem.invalid("values", "ascending, and at most " + MOST_POINTS);
    }
    return values;
  }

  private static List<Double> masses(Settings risk, int count) {
    List<Double> masses = risk.numbers("probabilities", "at least 0", mass -> mass >= 0);
    double all = masses.stream().mapToDouble(mass -> mass).sum();
    if (masses.size() != count || Math.abs(all - 1) > ROUNDING) {
      throw risk.invalid("probabilities", count + " numbers, one for each value, that add up to 1");
    }
    // What rounding left over would pass for a difference between the classes.
    return masses.stream().map(mass -> mass / all).toList();
  }

  private static AbstractRealDistribution distribution(Settings risk) {
    double scale = risk.positive("scale");
    double accuracy = 1e-12 * scale;
    return switch (risk.choice("distribution", Family.class)) {
      case LOGNORMAL ->
          new LogNormalDistribution(null, Math.log(scale), risk.positive("shape"), accuracy);
      case GAMMA -> new GammaDistribution(null, risk.positive("shape"), scale, accuracy);
      case WEIBULL -> new WeibullDistribution(null, risk.positive("shape"), scale, accuracy);
      case PARETO ->
          new ParetoDistribution(
              null,
              scale,
              risk.number("shape", "above 2, for a finite variance", shape -> shape > 2),
              accuracy);
    };
  }
}
