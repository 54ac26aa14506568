package org.sparkcredibility.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.method.Cells;
import org.sparkcredibility.method.Solution;
import org.sparkcredibility.method.buhlmannstraub.EstimationSettings;
import org.sparkcredibility.portfolio.Segment;

/**
 * One segment, fitted or found too thin.
 *
 * @param mean the volume-weighted mean of its experience; null if it has none
 */
public record SegmentFit(Segment segment, @Nullable Double mean, Solution solution) {

  static SegmentFit of(Segment segment, Totals totals, Solution solution) {
    Cells counts =
        Cells.EMPTY
            .with("contracts", totals.contracts())
            .with("observations", totals.observations())
            .with("volume", totals.volume())
            .with("status", solution.tariff() instanceof ThinTariff ? ThinTariff.STATUS : "ok");
    return new SegmentFit(segment, mean(totals), solution).with(counts);
  }

  static Solution thin(Model model, Totals totals, String reason) {
    Object known = model.settings().get(EstimationSettings.KNOWN_MEAN.key());
    Double collective = known == null ? mean(totals) : EstimationSettings.KNOWN_MEAN.read(known);
    return Solution.of(new ThinTariff(collective), Cells.EMPTY)
        .withWarnings(List.of("Too thin to fit: " + reason + ". Each contract gets its own mean."));
  }

  private static @Nullable Double mean(Totals totals) {
    return totals.contracts() == 0 ? null : totals.loss() / totals.volume();
  }

  public boolean isThin() {
    return solution.tariff() instanceof ThinTariff;
  }

  public Cells parameters() {
    return solution.parameters();
  }

  /** Adds parameters; those that the method set itself stay. */
  SegmentFit with(Cells more) {
    return new SegmentFit(
        segment,
        mean,
        new Solution(
            solution.tariff(), more.with(parameters()), solution.tables(), solution.warnings()));
  }
}
