package org.sparkcredibility.model.wrapper.tariff.solver;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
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

  /** The fitted losses of the free fit, if the tariff is selected. */
  private final double[] indicated;

  private double deviance;
  private double indicatedDeviance;
  private double flatDeviance;

  private final transient ContractRows rows;
  private final transient Deviance measure;
  private final transient double flatRate;

  /** For each slot, how far the indicated log lies above the selected one; empty if none does. */
  private final transient double[] toIndicated;

  /** Takes the one factor on the manual rates that would balance the losses without the tariff. */
  public FitSums(Design design, double[] logs, double[] indicatedLogs, double flatRate) {
    this.toIndicated =
        Arrays.equals(logs, indicatedLogs)
            ? new double[0]
            : MathArrays.ebeSubtract(indicatedLogs, logs);
    this.indicated = new double[toIndicated.length];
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
      double indicatedRate = rate * Math.exp(shift(s));
      for (int row = rows.firstRows[s]; row < rows.firstRows[s + 1]; row++) {
        volume += rated.volume(row);
        loss += rated.volume(row) * rated.ratio(row);
        deviance += rated.volume(row) * measure.of(rated.ratio(row), rate);
        indicatedDeviance +=
            indicated.length == 0
                ? 0
                : rated.volume(row) * measure.of(rated.ratio(row), indicatedRate);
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
        if (indicated.length > 0) {
          indicated[slot] += weight * volume * indicatedRate;
        }
      }
    }
  }

  private double shift(int group) {
    double sum = 0;
    for (int i = rows.starts[group]; toIndicated.length > 0 && i < rows.starts[group + 1]; i++) {
      sum += toIndicated[rows.entries.slots[i]] * rows.entries.weights[i];
    }
    return sum;
  }

  @Override
  public void merge(FitSums other) {
    Curvature.addTo(volumes, other.volumes);
    Curvature.addTo(losses, other.losses);
    Curvature.addTo(fitted, other.fitted);
    Curvature.addTo(indicated, other.indicated);
    deviance += other.deviance;
    indicatedDeviance += other.indicatedDeviance;
    flatDeviance += other.flatDeviance;
  }

  /**
   * The share of the deviance that the tariff explains; NaN if some ratio has no deviance, as a
   * recovery has none.
   */
  public double explained() {
    return 1 - deviance / flatDeviance;
  }

  /** The share of the deviance that the free fit explains. */
  public double explainedByIndicated() {
    return explained() + devianceAdded() / flatDeviance;
  }

  /** What the selections add to the deviance. */
  public double devianceAdded() {
    return indicated.length == 0 ? 0 : deviance - indicatedDeviance;
  }

  /** The premium that the selections move to a slot's rows, with both tariffs at the same total. */
  public double premiumMoved(int slot) {
    return indicated.length == 0 ? 0 : fitted[slot] - indicated[slot] * (fitted[0] / indicated[0]);
  }
}
