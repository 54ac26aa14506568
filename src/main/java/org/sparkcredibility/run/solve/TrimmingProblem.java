package org.sparkcredibility.run.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.method.trimming.KnownClasses;
import org.sparkcredibility.model.method.trimming.Trimmed;
import org.sparkcredibility.model.method.trimming.TrimmingPoint;
import org.sparkcredibility.text.Display;

/** The optimal trimming point for known risk classes, and the premiums of some contracts. */
final class TrimmingProblem {
  private static final double NONE = Double.POSITIVE_INFINITY;

  private TrimmingProblem() {}

  static List<SolvedTable> solve(Settings problem) {
    Trimmed trimmed = problem.choice("of", Trimmed.class);
    KnownClasses classes = RiskClasses.read(problem, trimmed);
    String size = trimmed == Trimmed.RATIOS ? "periods" : "volume";
    List<SolvedTable> tables = new ArrayList<>();
    tables.add(points(classes, size, problem.numbers("sizes", "above 0", value -> value > 0)));
    if (problem.has("contracts")) {
      List<Settings> contracts =
          trimmed == Trimmed.RATIOS
              ? problem.elements("contracts", "name", "observations")
              : problem.elements("contracts", "name", "observations", "volume");
      tables.add(premiums(classes, trimmed, contracts));
    }
    return tables;
  }

  private static SolvedTable points(KnownClasses classes, String sizeName, List<Double> sizes) {
    TrimmingPoint untrimmed = classes.cap(NONE);
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (double size : sizes) {
      TrimmingPoint best = classes.best(size);
      rows.add(
          SolvedTable.row(
              size,
              best.trims() ? best.point() : null,
              classes.mean(best.point()),
              best.factor(size),
              untrimmed.factor(size),
              untrimmed.betweenVariance() - best.gain(size),
              untrimmed.betweenVariance() - untrimmed.gain(size)));
    }
    return new SolvedTable(
        "trimming-points",
        "Optimal trimming for known distributions (Gisler 1980)",
        List.of(
            sizeName,
            "trimming_point",
            "trimmed_mean",
            "factor",
            "untrimmed_factor",
            "squared_error",
            "untrimmed_squared_error"),
        rows,
        List.of(
            "The collective mean is %s. An empty trimming point means that no cap does better."
                .formatted(Display.of(classes.mean(NONE)))));
  }

  private static SolvedTable premiums(
      KnownClasses classes, Trimmed trimmed, List<Settings> contracts) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (Settings contract : contracts) {
      List<Double> listed = contract.numbers("observations");
      double[] observed = listed.stream().mapToDouble(value -> value).toArray();
      double size = trimmed == Trimmed.RATIOS ? observed.length : contract.positive("volume");
      if (size == 0) {
        throw contract.invalid("observations", "one or more ratios");
      }
      rows.add(
          SolvedTable.row(
              contract.has("name") ? contract.text("name") : Integer.toString(rows.size() + 1),
              listed.stream().map(Display::of).collect(Collectors.joining(" ")),
              classes.premium(classes.cap(NONE), size, observed),
              classes.premium(classes.best(size), size, observed),
              classes.posteriorMean(size, observed)));
    }
    return new SolvedTable(
        "premiums",
        "Premiums without trimming, with the optimal cap, and from the whole distributions",
        List.of("contract", "observations", "untrimmed", "trimmed", "posterior_mean"),
        rows,
        List.of());
  }
}
