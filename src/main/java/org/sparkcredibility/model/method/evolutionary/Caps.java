package org.sparkcredibility.model.method.evolutionary;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.Effect;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.estimation.Structure;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.text.Display;

/**
 * Cuts each ratio at {@code premium + deviations × sqrt(v / P + w)}, in rounds. Each round takes
 * the contract's premium from the ratios as the round before left them, and cuts the original ones.
 *
 * @param rounds the Bühlmann-Straub parameters of each
 * @param loading puts back what the caps cut off; every premium is multiplied by it
 */
record Caps(double deviations, List<Structure> rounds, double loading) implements Effect {

  Caps andRound(Structure structure) {
    return new Caps(
        deviations, Stream.concat(rounds.stream(), Stream.of(structure)).toList(), loading);
  }

  Caps withLoading(double factor) {
    return new Caps(deviations, rounds, factor);
  }

  @Override
  public History apply(History history) {
    double premium = 0;
    double excess = 0;
    for (int round = 0; round < rounds.size() && history.observations() > 0; round++) {
      Structure structure = rounds.get(round);
      premium = structure.premium(history.volume(), history.mean() - excess / history.volume());
      excess = 0;
      for (int i = 0; i < history.observations(); i++) {
        if (exceeds(structure, premium, history.volume(i), history.ratio(i))) {
          excess +=
              history.volume(i) * (history.ratio(i) - cap(structure, premium, history.volume(i)));
        }
      }
    }
    if (excess == 0) {
      return history;
    }
    Structure last = rounds.get(rounds.size() - 1);
    double[] volumes = new double[history.observations()];
    double[] ratios = new double[volumes.length];
    for (int i = 0; i < volumes.length; i++) {
      volumes[i] = history.volume(i);
      ratios[i] =
          exceeds(last, premium, volumes[i], history.ratio(i))
              ? cap(last, premium, volumes[i])
              : history.ratio(i);
    }
    return history.with(volumes, ratios);
  }

  /** Compares squares, which saves a root and a division for every ratio below its cap. */
  private boolean exceeds(Structure structure, double premium, double volume, double ratio) {
    double above = ratio - premium;
    return above * Math.abs(above) * volume
        > deviations
            * deviations
            * (structure.withinVariance() + structure.betweenVariance() * volume);
  }

  private double cap(Structure structure, double premium, double volume) {
    return premium + deviations * Math.sqrt(structure.varianceOfMean(volume));
  }

  @Override
  public Price restore(Price price, History history, @Nullable Period period) {
    return price.scaled(loading);
  }

  @Override
  public void explainApply(History history, Worksheet sheet) {
    History capped = apply(history);
    if (IntStream.range(0, history.observations())
        .allMatch(i -> capped.ratio(i) == history.ratio(i))) {
      if (!rounds.isEmpty()) {
        sheet.say("No period's ratio reaches its cap.");
      }
      return;
    }
    sheet.say(
        "Each ratio is capped at %s standard deviations above the contract's level."
            .formatted(Display.of(deviations)));
    sheet.periods(
        history,
        List.of(
            Worksheet.Figures.summed("volume", history::volume),
            Worksheet.Figures.averaged("ratio", history::ratio, history::volume),
            Worksheet.Figures.averaged("capped ratio", capped::ratio, history::volume)));
  }

  @Override
  public void explainRestore(double premium, History history, Worksheet sheet) {
    if (loading != 1) {
      sheet.multiply("premium with the loading for all losses above the caps", premium, loading);
    }
  }
}
