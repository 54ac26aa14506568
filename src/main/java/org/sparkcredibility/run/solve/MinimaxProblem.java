package org.sparkcredibility.run.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.method.minimax.Game;
import org.sparkcredibility.model.method.minimax.KolmogorovProgramme;
import org.sparkcredibility.model.method.minimax.Moments;
import org.sparkcredibility.model.method.minimax.Rule;
import org.sparkcredibility.model.method.minimax.StructureMixture;
import org.sparkcredibility.model.method.minimax.StructureSet;
import org.sparkcredibility.text.Display;

/** Marazzi's game for one volume, with the tables of his section 6. */
record MinimaxProblem(Game game, double volume, int steps) {

  static List<SolvedTable> solve(Settings problem) {
    StructureMixture counts = side(problem, "counts");
    StructureMixture sizes = side(problem, "sizes");
    MinimaxProblem minimax =
        new MinimaxProblem(
            new Game(problem.choice("rule", Rule.Form.class), counts.stated(), sizes.stated()),
            problem.positive("volume"),
            (int) problem.whole("grid", 1, 100));
    List<SolvedTable> tables = new ArrayList<>();
    tables.addAll(sets("counts", counts));
    tables.addAll(sets("sizes", sizes));
    tables.addAll(minimax.tables());
    return tables;
  }

  private static StructureMixture side(Settings problem, String key) {
    return StructureMixture.read(
        problem.path() + "." + key, problem.read(key, given -> given), false);
  }

  /** The break points of the whole set, and of each linear programme in it. */
  private static List<SolvedTable> sets(String name, StructureMixture side) {
    List<SolvedTable> tables = new ArrayList<>();
    for (int i = 0; i < side.parts().size(); i++) {
      if (side.parts().get(i).source() instanceof StructureMixture.Stated part
          && !part.programme().isEmpty()) {
        tables.add(
            programme(
                name + "-programme" + (side.parts().size() > 1 ? "-" + (i + 1) : ""), name, part));
      }
    }
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (Moments corner : side.stated().frontier()) {
      rows.add(
          SolvedTable.row(
              corner.mean(),
              corner.secondMoment(),
              corner.withinVariance(),
              corner.betweenVariance()));
    }
    tables.add(
        new SolvedTable(
            name,
            "Claim " + name + ": the greatest second moment for each mean",
            List.of("mean", "second_moment", "within_variance", "between_variance"),
            rows,
            List.of("Between two rows the second moment is linear in the mean.")));
    return tables;
  }

  private static SolvedTable programme(String name, String side, StructureMixture.Stated part) {
    List<String> columns = new ArrayList<>(List.of("mean", "second_moment"));
    columns.addAll(labels("below_", part.support()));
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (KolmogorovProgramme.Corner corner : part.programme()) {
      List<@Nullable Object> row =
          new ArrayList<>(
              SolvedTable.row(corner.moments().mean(), corner.moments().secondMoment()));
      double below = 0;
      for (double mass : corner.masses()) {
        row.add(below);
        below += mass;
      }
      rows.add(row);
    }
    return new SolvedTable(
        name,
        "Claim " + side + ": the linear programme",
        columns,
        rows,
        List.of("below_x is the share of contracts whose own mean is below x."));
  }

  private List<SolvedTable> tables() {
    Game.Outcome outcome = game.solve(volume);
    Game.Pair pair = outcome.leastFavourable();
    return List.of(
        matrix(
            "min",
            "MIN: the least risk against each structure",
            (count, size) -> game.answer(count, size, volume).risk()),
        matrix(
            "control",
            "CONTROL: the risk of the least favourable pair's rule",
            (count, size) -> pair.rule().risk(count, size, volume)),
        new SolvedTable(
            "least-favourable",
            "The least favourable pair",
            List.of(
                "count_mean",
                "count_second_moment",
                "size_mean",
                "size_second_moment",
                "risk",
                "saddle_point"),
            List.of(
                SolvedTable.row(
                    pair.counts().mean(),
                    pair.counts().secondMoment(),
                    pair.sizes().mean(),
                    pair.sizes().secondMoment(),
                    pair.risk(),
                    outcome.saddlePoint())),
            List.of(
                outcome.saddlePoint()
                    ? "The control holds: no structure gives this pair's rule a greater risk, so the rule is minimax."
                    : "The control fails: another structure gives this pair's rule a greater risk. The minimax rule comes from minimising the worst-case risk directly.")),
        new SolvedTable(
            "rule",
            "Premium = a × loss / volume + b × claims / volume + d",
            List.of("rule", "a", "b", "d", "worst_case_risk"),
            List.of(
                row("least-favourable", pair.rule(), outcome.control()),
                row("minimax", outcome.minimax(), outcome.worstCase())),
            List.of()));
  }

  private static List<@Nullable Object> row(String name, Rule rule, double worstCase) {
    return SolvedTable.row(name, rule.a(), rule.b(), rule.d(), worstCase);
  }

  private SolvedTable matrix(String name, String title, BiFunction<Moments, Moments, Double> risk) {
    List<Moments> counts = grid(game.counts());
    List<String> columns = new ArrayList<>(List.of("size_mean"));
    columns.addAll(labels("", counts.stream().map(Moments::mean).toList()));
    List<List<@Nullable Object>> rows = new ArrayList<>();
    for (Moments size : grid(game.sizes())) {
      List<@Nullable Object> row = new ArrayList<>(SolvedTable.row(size.mean()));
      counts.forEach(count -> row.add(risk.apply(count, size)));
      rows.add(row);
    }
    return new SolvedTable(
        name, title, columns, rows, List.of("The columns are the mean claim counts."));
  }

  /** Equal steps along the frontier; as in the paper, a break point takes its neighbour's place. */
  private List<Moments> grid(StructureSet set) {
    List<Moments> frontier = set.frontier();
    if (frontier.size() == 1) {
      return frontier;
    }
    double from = frontier.get(0).mean();
    double step = (frontier.get(frontier.size() - 1).mean() - from) / steps;
    List<Moments> grid = new ArrayList<>();
    for (int i = 0; i <= steps; i++) {
      grid.add(StructureSet.at(frontier, from + i * step));
    }
    for (Moments corner : frontier) {
      int nearest = (int) Math.rint((corner.mean() - from) / step);
      if (nearest > 0 && nearest < steps) {
        grid.set(nearest, corner);
      }
    }
    return grid;
  }

  /** Column names from numbers, with every digit if six would not tell them apart. */
  private static List<String> labels(String prefix, List<Double> values) {
    boolean distinct = values.stream().map(Display::of).distinct().count() == values.size();
    return values.stream()
        .map(value -> prefix + (distinct ? Display.of(value) : value.toString()))
        .toList();
  }
}
