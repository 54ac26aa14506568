package org.sparkcredibility.model.wrapper.tariff.solver;

import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.FactorRows;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.numerics.Deviance;

/** Compares the losses with what a fitted tariff expects, slot by slot and in their deviance. */
public final class FitSums implements Summary<FitSums> {

  // For each slot, sums over its rows by their weights on it.
  public final double[] volumes;
  public final double[] losses;
  public final double[] fitted;

  private double deviance;
  private double flatDeviance;

  private final transient ContractRows rows;
  private final transient Deviance measure;
  private final transient double flatRate;

  /** Takes the one factor on the manual rates that would balance the losses without the tariff. */
  public FitSums(Design design, double[] logs, double flatRate) {
    this.rows = new ContractRows(design, logs);
    this.measure = new Deviance(design.power().p());
    this.flatRate = flatRate;
    this.volumes = new double[design.size()];
    this.losses = new double[design.size()];
    this.fitted = new double[design.size()];
  }

  @Override
  public void add(History history) {
    rows.read(history);
    FactorRows rated = history.rows();
    for (int s = 0; s < rows.count; s++) {
      double volume = 0;
      double loss = 0;
      double rate = rows.rate(rows.firstRows[s]);
      for (int row = rows.firstRows[s]; row < rows.firstRows[s + 1]; row++) {
        volume += rated.volume(row);
        loss += rated.volume(row) * rated.ratio(row);
        deviance += rated.volume(row) * measure.of(rated.ratio(row), rate);
        flatDeviance +=
            rated.volume(row)
                * measure.of(rated.ratio(row), flatRate * rated.profile(row).manualRate());
      }
      for (int i = rows.starts[s]; i < rows.starts[s + 1]; i++) {
        int slot = rows.entries.slots[i];
        double weight = rows.entries.weights[i];
        volumes[slot] += weight * volume;
        losses[slot] += weight * loss;
        fitted[slot] += weight * volume * rate;
      }
    }
  }

  @Override
  public void merge(FitSums other) {
    Curvature.addTo(volumes, other.volumes);
    Curvature.addTo(losses, other.losses);
    Curvature.addTo(fitted, other.fitted);
    deviance += other.deviance;
    flatDeviance += other.flatDeviance;
  }

  /** Null if some ratio has no deviance, as a recovery has none. */
  public @Nullable Double devianceExplained() {
    double share = 1 - deviance / flatDeviance;
    return Double.isFinite(share) ? share : null;
  }
}
