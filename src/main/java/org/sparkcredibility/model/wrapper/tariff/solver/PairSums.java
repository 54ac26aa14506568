package org.sparkcredibility.model.wrapper.tariff.solver;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.wrapper.tariff.term.Margin;

/** What a fitted tariff leaves unexplained in the cells of some pairs of columns. */
public final class PairSums implements Summary<PairSums> {

  /** Two places in a list of margins. */
  public record Pair(int one, int other) implements Serializable {}

  /** For each pair and cell in turn: the weight, and then the score. */
  private final double[][] cells;

  private final transient ScoreSums.Trial trial;
  private final transient ContractRows rows;
  private final transient Margin[] margins;
  private final transient Pair[] pairs;
  private final transient int[] sizes;
  private final transient int[] places;

  public PairSums(ScoreSums.Trial trial, List<Margin> margins, List<Pair> pairs) {
    this.trial = trial;
    this.rows = new ContractRows(trial.design(), trial.logs());
    this.margins = margins.toArray(Margin[]::new);
    this.pairs = pairs.toArray(Pair[]::new);
    this.sizes = margins.stream().mapToInt(Margin::cells).toArray();
    this.places = new int[sizes.length];
    this.cells =
        pairs.stream()
            .map(pair -> new double[2 * sizes[pair.one] * sizes[pair.other]])
            .toArray(double[][]::new);
  }

  @Override
  public void add(History history) {
    rows.read(history);
    rows.dropRecoveries(trial.withoutRecoveries());
    double own = rows.ownRelativity(trial.contractRatio(history, rows));
    double lossWeight = trial.lossWeight(own);
    for (int s = 0; s < rows.count; s++) {
      RiskProfile profile = history.rows().profile(rows.firstRows[s]);
      for (int m = 0; m < margins.length; m++) {
        places[m] = margins[m].cell(profile);
      }
      double expected = lossWeight * rows.expected[s] * own;
      double score = lossWeight * rows.observed[s] - expected;
      for (int p = 0; p < pairs.length; p++) {
        int one = places[pairs[p].one];
        int other = places[pairs[p].other];
        if (one >= 0 && other >= 0) {
          int cell = 2 * (one * sizes[pairs[p].other] + other);
          cells[p][cell] += expected;
          cells[p][cell + 1] += score;
        }
      }
    }
  }

  @Override
  public void merge(PairSums other) {
    for (int p = 0; p < cells.length; p++) {
      Curvature.addTo(cells[p], other.cells[p]);
    }
  }

  /**
   * The rise in log likelihood if the pair's cells had credibility: the greatest {@code sum(R² / (E
   * + k) - log(1 + E / k)) / 2} over k from 1, where E and R are a cell's weight and score over the
   * dispersion.
   */
  public double gain(int pair, double dispersion) {
    double[] sums = cells[pair];
    double heaviest =
        IntStream.range(0, sums.length / 2)
            .mapToDouble(cell -> sums[2 * cell] / dispersion)
            .max()
            .orElse(0);
    double best = 0;
    for (double k = 1; k < 1 + 1000 * heaviest && k < 1e15; k *= 1.2) {
      double sum = 0;
      for (int cell = 0; cell < sums.length; cell += 2) {
        double weight = sums[cell] / dispersion;
        double score = sums[cell + 1] / dispersion;
        sum += score * score / (weight + k) - Math.log1p(weight / k);
      }
      best = Math.max(best, sum / 2);
    }
    return best;
  }
}
