package org.sparkcredibility.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.method.evolutionary.Drift;
import org.sparkcredibility.run.fit.Methods;

/** No known portfolio keeps a search from settling, so here the data change between its passes. */
class ConvergenceTest {
  private static List<String> warningsOfUnconverged(
      String method, IntFunction<List<History>> inPass) {
    Step first =
        Methods.create(
                method,
                new Settings(
                    Map.of("index.method", method.equals("evolutionary") ? "none" : "walk")))
            .start(InMemory.timeline(inPass.apply(0)));
    Solution fit = (Solution) InMemory.run(first, inPass);
    assertThat(fit.parameters().get("status")).isEqualTo("not-converged");
    return fit.warnings();
  }

  @Test
  void anIndexThatDoesNotSettleSaysSo() {
    List<History> level = Panels.drifting(1, 50, 5, 0, new Drift(20, 2, 4, 1, 0));
    List<History> rising = Panels.atLevels(level, time -> Math.pow(1.1, time));
    assertThat(warningsOfUnconverged("buhlmann-straub", pass -> pass % 2 == 0 ? level : rising))
        .anyMatch(warning -> warning.startsWith("The period index did not converge"));
  }

  @Test
  void soDoesASearchForTheDrift() {
    List<History> slow = Panels.drifting(1, 100, 6, 0, new Drift(20, 2, 4, 0.9, 0.5));
    List<History> fast = Panels.drifting(2, 100, 6, 0, new Drift(20, 2, 4, 0.4, 0.5));
    // Ever smaller ratios are ever more likely, so each step passes for a gain.
    assertThat(
            warningsOfUnconverged(
                "evolutionary",
                pass -> Panels.atLevels(pass % 2 == 0 ? slow : fast, time -> Math.pow(0.7, pass))))
        .anyMatch(warning -> warning.contains("most likely parameters did not converge"));
  }
}
