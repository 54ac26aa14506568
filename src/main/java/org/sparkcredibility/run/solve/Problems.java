package org.sparkcredibility.run.solve;

import java.util.List;
import java.util.function.Function;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.text.Spelling;

/** Every problem of {@code solve}, by the name that a job gives it. */
public final class Problems {
  private static final List<Entry> ENTRIES =
      List.of(
          new Entry("trimming", TrimmingProblem::solve),
          new Entry("minimax", MinimaxProblem::solve),
          new Entry("restricted-minimax", RestrictedMinimaxProblem::solve),
          new Entry("power-mean", PowerMeanProblem::solve),
          new Entry("bayes", BayesProblem::solve));

  /** The solver gets the object {@code solve.NAME}. */
  private record Entry(String name, Function<Settings, List<SolvedTable>> solver) {}

  private Problems() {}

  public static List<String> names() {
    return ENTRIES.stream().map(Entry::name).toList();
  }

  /** Solves the problem that {@code solve.problem} names. */
  public static List<SolvedTable> solve(Settings job) {
    Settings solve = job.under("solve");
    String choices = "one of " + String.join(", ", names()) + ".";
    if (!solve.has("problem")) {
      throw new InvalidJobException("The job needs solve.problem: " + choices);
    }
    String name = solve.text("problem");
    for (Entry entry : ENTRIES) {
      if (entry.name().equals(name)) {
        try {
          return entry.solver().apply(solve.under(name));
        } catch (IllegalArgumentException e) {
          throw new InvalidJobException(
              "solve.%s cannot be solved: %s.".formatted(name, e.getMessage()), e);
        }
      }
    }
    throw solve.invalid("problem", choices + Spelling.suggestion(name, names()));
  }
}
