package org.sparkcredibility.run.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.method.robust.CappedRule;
import org.sparkcredibility.model.method.robust.LeastFavourable;
import org.sparkcredibility.model.method.robust.Safeguard;
import org.sparkcredibility.text.Display;

/** Table 1 and Figure 1 of Marazzi (1990), for any contaminations and variances. */
final class RestrictedMinimaxProblem {
  private static final int MOST_CASES = 100;
  private static final int CURVE_POINTS = 40;

  private record Case(double between, CappedRule analytical, Optional<LeastFavourable> numerical) {}

  private RestrictedMinimaxProblem() {}

  static List<SolvedTable> solve(Settings problem) {
    Safeguard safeguard = problem.choice("rule", Safeguard.class);
    List<Double> contaminations =
        problem.numbers("contamination", "above 0 and below 1", share -> share > 0 && share < 1);
    double within = problem.positive("within-variance");
    List<Double> betweens =
        safeguard == Safeguard.BOUNDED_INFLUENCE
            ? problem.numbers(
                "between-variance", "above 0 for bounded-influence", value -> value > 0)
            : problem.numbers("between-variance", "at least 0", value -> value >= 0);
    if (contaminations.size() * betweens.size() > MOST_CASES) {
      throw problem.invalid(
          "contamination",
          "shorter: with between-variance it makes more than " + MOST_CASES + " cases");
    }
    List<Case> cases = new ArrayList<>();
    for (double between : betweens) {
      for (double contamination : contaminations) {
        CappedRule rule =
            CappedRule.of(contamination, safeguard.trusted(within, between), within + between);
        cases.add(new Case(between, rule, LeastFavourable.of(rule)));
      }
    }
    return List.of(analytical(cases), numerical(cases), curves(cases.get(0)), atoms(cases.get(0)));
  }

  private static SolvedTable analytical(List<Case> cases) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (Case each : cases) {
      CappedRule rule = each.analytical;
      rows.add(
          SolvedTable.row(
              each.between,
              rule.contamination(),
              rule.cap().k(),
              rule.information(),
              rule.cleanRisk(),
              rule.greatestRisk()));
    }
    return new SolvedTable(
        "analytical",
        "The capped rule (Marazzi 1990)",
        List.of(
            "between_variance",
            "contamination",
            "cap",
            "information",
            "clean_risk",
            "greatest_risk"),
        rows,
        List.of("A risk is a mean squared error; clean_risk holds if nothing is contaminated."));
  }

  private static SolvedTable numerical(List<Case> cases) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (Case each : cases) {
      rows.add(
          SolvedTable.row(
              each.between,
              each.analytical.contamination(),
              each.numerical.map(LeastFavourable::information).orElse(null),
              each.numerical.map(LeastFavourable::cleanRisk).orElse(null),
              each.numerical.map(LeastFavourable::contaminatedRisk).orElse(null)));
    }
    return new SolvedTable(
        "numerical",
        "The Bayes rule against the least favourable contamination",
        List.of(
            "between_variance", "contamination", "information", "clean_risk", "contaminated_risk"),
        rows,
        cases.stream().allMatch(each -> each.numerical.isPresent())
            ? List.of()
            : List.of(
                "A row is empty where the contamination is too small or spreads too widely for a grid."));
  }

  private static SolvedTable curves(Case first) {
    CappedRule rule = first.analytical;
    // Farther out there is too little contamination to settle the numerical rule.
    double k = rule.cap().k();
    double step = Math.rint(k + Math.min(7, 8 / k)) * Math.sqrt(rule.total()) / CURVE_POINTS;
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (int i = 0; i <= CURVE_POINTS; i++) {
      double x = i * step;
      rows.add(
          SolvedTable.row(
              x,
              rule.score(x),
              first.numerical.map(found -> found.score(x)).orElse(null),
              rule.riskAt(x),
              first.numerical.map(found -> found.riskAt(x)).orElse(null)));
    }
    return new SolvedTable(
        "curves",
        "Scores and risk functions" + about(first),
        List.of("x", "analytical_score", "numerical_score", "analytical_risk", "numerical_risk"),
        rows,
        List.of(
            "A score is -g'/g at an observation x from the collective mean. A risk is that at a true"
                + " mean (limited-translation) or an error (bounded-influence) of x."));
  }

  private static SolvedTable atoms(Case first) {
    List<List<@Nullable Object>> rows = new ArrayList<>();
    first.numerical.ifPresent(
        found ->
            found
                .atoms(1e-4)
                .forEach(atom -> rows.add(SolvedTable.row(atom.distance(), atom.mass()))));
    return new SolvedTable(
        "least-favourable",
        "The least favourable contamination" + about(first),
        List.of("distance", "mass"),
        rows,
        List.of("Half of each mass lies on either side. Masses below 0.0001 are left out."));
  }

  private static String about(Case each) {
    return " at between variance %s and contamination %s"
        .formatted(Display.of(each.between), Display.of(each.analytical.contamination()));
  }
}
