package org.sparkcredibility.model.wrapper.tariff;

import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.estimation.Interval;
import org.sparkcredibility.model.wrapper.tariff.solver.Design;
import org.sparkcredibility.model.wrapper.tariff.solver.Estimate;
import org.sparkcredibility.model.wrapper.tariff.solver.FitSums;
import org.sparkcredibility.model.wrapper.tariff.solver.Selecting;
import org.sparkcredibility.model.wrapper.tariff.term.Interaction;
import org.sparkcredibility.model.wrapper.tariff.term.NumericFactor;
import org.sparkcredibility.model.wrapper.tariff.term.RatingTerm;
import org.sparkcredibility.model.wrapper.tariff.term.Tariff;
import org.sparkcredibility.model.wrapper.tariff.term.TermSelection;

/**
 * One segment's rows of {@code relativities/}. They are made when they are read, since a million of
 * them would fill the heap.
 */
final class RelativityRows extends AbstractList<TableRow> {
  private final Estimate found;
  private final Selecting.Selected selected;
  private final FitSums fit;
  private final int[] slots;

  RelativityRows(Estimate found, Selecting.Selected selected, FitSums fit) {
    this.selected = selected;
    this.found = found;
    this.fit = fit;
    // A combination of levels that does not occur has the relativity 1, and no row.
    this.slots =
        found.design().blocks(term -> !term.followsPeriod()).stream()
            .flatMapToInt(
                block ->
                    IntStream.range(block.offset(), block.end())
                        .filter(
                            slot ->
                                !block.term().hasCredibleLevels()
                                    || fit.volumes[slot] > 0
                                    || selected.ranges().containsKey(slot)))
            .toArray();
  }

  @Override
  public int size() {
    return slots.length;
  }

  @Override
  public TableRow get(int index) {
    int slot = slots[index];
    List<Design.Block> blocks = found.design().blocks();
    int t = found.design().blockOf(slot);
    RatingTerm term = blocks.get(t).term();
    int own = slot - blocks.get(t).offset();
    Map<String, @Nullable Object> cells = new HashMap<>();
    cells.put("factor", term.name());
    cells.put("kind", term.kindName(own));
    double scale = 1;
    int sums = slot;
    if (term instanceof NumericFactor line) {
      double origin = line.origin(selected.logs()[slot]);
      cells.put("level", origin == 0 ? null : Double.toString(origin));
      scale = line.scale();
      // A straight line's weights are no shares of a row, so it shows the whole segment.
      sums = 0;
    } else if (term instanceof Interaction pair) {
      cells.put("level", pair.first().label(own / pair.second().size()));
      cells.put("second_level", pair.second().label(own % pair.second().size()));
    } else {
      cells.put("level", term.label(own));
    }
    cells.put("relativity", Tariff.relativity(selected.logs()[slot] / scale));
    // The standard error and the credibility are those of the indicated relativity.
    double relativity = Tariff.relativity(selected.indicated()[slot] / scale);
    boolean estimated = fit.volumes[sums] > 0 || own < term.shrunk();
    cells.put("indicated", estimated ? relativity : null);
    Interval range = selected.ranges().get(slot);
    cells.put("selection", range == null ? null : TermSelection.words(range));
    cells.put("premium_moved", sums == 0 ? null : fit.premiumMoved(slot));
    if (term.hasCredibleLevels()) {
      // A credible level's figures take the other terms as known.
      double weight =
          found.weights()[slot] / (relativity * found.design().power().lossWeight(relativity));
      double complement = 1 / (1 + found.varianceRatios()[t] * weight);
      cells.put("credibility", 1 - complement);
      cells.put("standard_error", Math.sqrt(found.variance(t) * complement));
    } else if (estimated
        && found.errors()[slot] > 0
        && (found.variance(t) != 0 || own >= term.shrunk())) {
      cells.put("standard_error", relativity * found.errors()[slot] / scale);
    }
    cells.put("volume", fit.volumes[sums]);
    cells.put("observed", fit.losses[sums] / fit.volumes[sums]);
    cells.put("fitted", fit.fitted[sums] / fit.volumes[sums]);
    return finite(cells);
  }

  /** A row of those cells that are neither null, NaN nor infinite. */
  static TableRow finite(Map<String, ? extends @Nullable Object> cells) {
    Map<String, Object> kept = new HashMap<>();
    cells.forEach(
        (column, value) -> {
          if (value != null && !(value instanceof Double number && !Double.isFinite(number))) {
            kept.put(column, value);
          }
        });
    return new TableRow(kept);
  }
}
