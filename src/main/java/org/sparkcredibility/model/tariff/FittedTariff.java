package org.sparkcredibility.model.tariff;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.TableRow;

/**
 * Turns the end of a search into the tariff to store, its table, its parameters and its warnings.
 *
 * @param surveyed for each of the design's blocks
 */
record FittedTariff(TariffSearch.Found found, List<ValuesSeen.Result> surveyed) {
  static final String TABLE = "relativities";

  /** A fit that did not converge prices no row above this multiple of its fitted rows' rates. */
  private static final double FARTHEST_UNCONVERGED = 10;

  Tariff tariff() {
    Design design = found.design();
    double[] logs = Arrays.copyOfRange(found.logs(), design.periodSlots(), design.size());
    logs[0] = found.logs()[0];
    List<RatingTerm> terms = new ArrayList<>();
    for (int t = 0; t < surveyed.size(); t++) {
      if (term(t).followsPeriod()) {
        logs[0] += Math.log(meanRelativity(result(t)));
      } else {
        terms.add(term(t));
      }
    }
    double ceiling = found.highestLog() + logs[0] + Math.log(FARTHEST_UNCONVERGED);
    return new Tariff(
        List.copyOf(terms),
        logs,
        found.coefficients().dependencies(),
        found.converged() ? null : ceiling,
        design.power().p());
  }

  private RatingTerm term(int t) {
    return surveyed.get(t).term();
  }

  private TermResult result(int t) {
    return new TermResult(
        found,
        found.design().blocks().get(t).offset(),
        surveyed.get(t).totals(),
        found.varianceRatios()[t]);
  }

  /** The periods' differences are left to the index, so the tariff keeps only their mean. */
  private static double meanRelativity(TermResult periods) {
    double[] volumes = periods.totals().volumes();
    double sum = 0;
    for (int slot = 0; slot < volumes.length; slot++) {
      sum += volumes[slot] * Math.exp(periods.log(slot));
    }
    return sum / Arrays.stream(volumes).sum();
  }

  /** Adds all but the formula to the solution of the method that ran on top. */
  Solution addTo(Solution solution, Tariff tariff) {
    TableRow parameters =
        TableRow.EMPTY
            .with("base_rate", tariff.baseRate())
            .with("dispersion", found.dispersion())
            .with("contract_variance", found.contractRatio() * found.dispersion());
    List<String> warnings = new ArrayList<>(found.recoveries().warnings());
    for (int t = 0; t < surveyed.size(); t++) {
      warnings.addAll(surveyed.get(t).warnings());
      warnings.addAll(term(t).warnings(result(t)));
    }
    warnings.addAll(found.coefficients().warnings());
    if (!found.converged()) {
      warnings.add(
          "The tariff did not converge. Some range or combination of factors may have no losses, or factors may nearly determine each other.");
    }
    return solution
        .withParameters(parameters)
        .withTable(TABLE, relativities())
        .withWarnings(warnings)
        .withConvergence(found.converged());
  }

  /** The rows are made when they are read, since a million of them would fill the heap. */
  private List<TableRow> relativities() {
    List<Design.Block> blocks = found.design().blocks();
    int first = 1 + found.design().periodSlots();
    return new AbstractList<>() {
      @Override
      public int size() {
        return found.design().size() - first;
      }

      @Override
      public TableRow get(int index) {
        int slot = first + Objects.checkIndex(index, size());
        int t = 0;
        while (slot >= blocks.get(t).end()) {
          t++;
        }
        return tableRow(t, slot - blocks.get(t).offset());
      }
    };
  }

  private TableRow tableRow(int t, int slot) {
    Map<String, Object> cells = new HashMap<>(term(t).tableRow(slot, result(t)).values());
    cells.put("factor", term(t).name());
    cells.put("volume", surveyed.get(t).totals().volumes()[slot]);
    cells.values().removeIf(value -> value instanceof Double number && !Double.isFinite(number));
    return new TableRow(cells);
  }
}
