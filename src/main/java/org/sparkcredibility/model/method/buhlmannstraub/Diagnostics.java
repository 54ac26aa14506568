package org.sparkcredibility.model.method.buhlmannstraub;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.job.Setting;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.estimation.BetweenEstimator;
import org.sparkcredibility.model.estimation.Heterogeneity;

/** The tables that show how far the between variance depends on its estimator. */
final class Diagnostics {
  private static final int STEPS = 20;
  private static final Map<String, String> TITLES =
      Map.of("bichsel-straub", "Bichsel-Straub", "reml", "REML");

  static final Map<String, List<Field>> TABLES =
      Map.of(
          "estimators",
          List.of(
              Field.text("estimator"),
              Field.number("between_variance"),
              Field.number("collective_mean")),
          "iteration",
          List.of(
              Field.count("step"),
              Field.number("between_variance"),
              Field.number("linear_weights"),
              Field.number("quadratic_weights")));

  private Diagnostics() {}

  static Solution addTo(Solution solution, Heterogeneity heterogeneity) {
    if (heterogeneity.means().count() < 2) {
      return solution;
    }
    return solution
        .withTable("estimators", estimators(heterogeneity))
        .withTable("iteration", iteration(heterogeneity));
  }

  static List<Exhibit> exhibits(Solution segment) {
    List<TableRow> rows = new ArrayList<>();
    TableRow digest = TableRow.EMPTY;
    for (TableRow row : segment.table("estimators")) {
      String word = String.valueOf(row.get("estimator"));
      String title = TITLES.getOrDefault(word, word);
      rows.add(row.with("estimator", title));
      digest = digest.with(title, row.get("between_variance"));
    }
    List<Section.Part> parts =
        List.of(
            Grid.of(List.of("estimator", "between_variance", "collective_mean"), rows),
            new Section.Note(
                "Each estimates the variance between contracts from the same data. Where they are"
                    + " far apart, the data says little about how much credibility is due."));
    return rows.isEmpty()
        ? List.of()
        : List.of(new Section("The estimators side by side", parts, digest));
  }

  private static List<TableRow> estimators(Heterogeneity heterogeneity) {
    List<TableRow> rows = new ArrayList<>();
    for (BetweenEstimator estimator : BetweenEstimator.values()) {
      double between = heterogeneity.estimate(estimator);
      rows.add(
          TableRow.EMPTY
              .with("estimator", Setting.word(estimator))
              .with("between_variance", between)
              .with("collective_mean", heterogeneity.collectiveMean(between)));
    }
    return rows;
  }

  private static List<TableRow> iteration(Heterogeneity heterogeneity) {
    List<TableRow> rows = new ArrayList<>();
    for (Heterogeneity.Iterate iterate : heterogeneity.iteration(STEPS)) {
      rows.add(
          TableRow.EMPTY
              .with("step", (long) rows.size())
              .with("between_variance", iterate.betweenVariance())
              .with("linear_weights", iterate.linearWeights())
              .with("quadratic_weights", iterate.quadraticWeights()));
    }
    return rows;
  }
}
