package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.text.Display;

/**
 * One segment's triangle as totals: the losses at each two ages that follow each other in a
 * contract and period.
 */
public final class TriangleSums implements Summary<TriangleSums> {
  private static final int MOST_PAIRS = 5000;

  /** A period's latest observation is paired with itself, so that every age is here. */
  private static final class Pair implements Serializable {
    final double from;
    final double to;
    double earlier;
    double later;
    long count;

    Pair(double from, double to) {
      this.from = from;
      this.to = to;
    }
  }

  /** The pairs, by ascending ages. */
  private final List<Pair> pairs = new ArrayList<>();

  private final Findings changedVolumes = new Findings();
  private final transient ToDoubleFunction<Period> oldest;
  private transient int lastFound;

  /** {@code oldest} gives, for each period, the oldest age that is known. */
  public TriangleSums(ToDoubleFunction<Period> oldest) {
    this.oldest = oldest;
  }

  @Override
  public void add(History history) {
    double limit = 0;
    boolean changed = false;
    for (int i = 0; i < history.observations(); i++) {
      limit = history.isOlderAge(i) ? limit : oldest.applyAsDouble(history.period(i));
      double age = history.measure(Role.AGE, i, 0);
      if (age <= limit) {
        int next =
            history.isOlderAge(i + 1) && history.measure(Role.AGE, i + 1, 0) <= limit ? i + 1 : i;
        Pair pair = pair(age, history.measure(Role.AGE, next, 0));
        pair.earlier += history.volume(i) * history.ratio(i);
        pair.later += history.volume(next) * history.ratio(next);
        pair.count++;
        double volume = history.volume(i) * history.unscaled(i);
        changed |= Math.abs(history.volume(next) * history.unscaled(next) - volume) > 1e-9 * volume;
      }
    }
    if (changed) {
      changedVolumes.add("contracts", history.contract()::label);
    }
  }

  private Pair pair(double from, double to) {
    // Ages come in order, so the pair is most often just after the last one.
    for (int at = lastFound + 1; at < Math.min(lastFound + 3, pairs.size()); at++) {
      if (pairs.get(at).from == from && pairs.get(at).to == to) {
        lastFound = at;
        return pairs.get(at);
      }
    }
    int low = 0;
    for (int high = pairs.size(); low < high; ) {
      int middle = (low + high) >>> 1;
      Pair pair = pairs.get(middle);
      if (pair.from == from && pair.to == to) {
        lastFound = middle;
        return pair;
      }
      if (pair.from < from || (pair.from == from && pair.to < to)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    if (pairs.size() == MOST_PAIRS) {
      throw new InvalidJobException(
          "input.columns.age has thousands of values. State ages in whole periods or months, such as 12, 24, 36.");
    }
    pairs.add(low, new Pair(from, to));
    return pairs.get(low);
  }

  @Override
  public void merge(TriangleSums other) {
    for (Pair theirs : other.pairs) {
      Pair pair = pair(theirs.from, theirs.to);
      pair.earlier += theirs.earlier;
      pair.later += theirs.later;
      pair.count += theirs.count;
    }
    changedVolumes.merge(other.changedVolumes);
  }

  /** The ages that occur, ascending. */
  public List<Double> ages() {
    return pairs.stream().map(pair -> pair.from).distinct().toList();
  }

  /** The volume-weighted link ratios; 1 where either sum is not positive. */
  public LinkRatios linkRatios() {
    return new LinkRatios(
        ages(),
        links().stream().map(pair -> isSound(pair) ? pair.later / pair.earlier : 1).toList());
  }

  private static boolean isSound(Pair pair) {
    return pair.earlier > 0 && pair.later > 0;
  }

  private List<Pair> links() {
    List<Double> ages = ages();
    return IntStream.range(1, ages.size())
        .mapToObj(
            k ->
                pairs.stream()
                    .filter(pair -> pair.from == ages.get(k - 1) && pair.to == ages.get(k))
                    .findAny()
                    .orElse(new Pair(ages.get(k - 1), ages.get(k))))
        .toList();
  }

  /** What was assumed where the triangle is not as it should be. */
  public List<String> warnings(boolean chainLadder) {
    List<String> warnings = new ArrayList<>();
    if (changedVolumes.total() > 0) {
      warnings.add(
          "The volume changes with the age; each period was given that of its latest age:"
              + changedVolumes.describe());
    }
    List<Pair> links = links();
    long gaps =
        pairs.stream()
            .filter(pair -> pair.from != pair.to && !links.contains(pair))
            .mapToLong(pair -> pair.count)
            .sum();
    if (gaps > 0) {
      warnings.add(
          "An age is missing between two others in %s. Each link ratio rests on the contracts and periods that have both its ages."
              .formatted(Display.count(gaps, "place")));
    }
    List<String> unsound =
        links.stream().filter(pair -> !isSound(pair)).map(pair -> Display.of(pair.from)).toList();
    if (chainLadder && !unsound.isEmpty()) {
      warnings.add(
          "The link ratio from age %s is taken as 1, because the losses that have this age and the next do not add up to more than 0."
              .formatted(
                  String.join(", ", unsound.subList(0, Math.min(unsound.size(), 10)))
                      + (unsound.size() > 10 ? " and more" : "")));
    }
    if (looksIncremental()) {
      warnings.add(
          "The losses at the last age are less than half of what they were at an earlier one, as if each row held only what was added at its age. A triangle must have the loss so far; the premiums are far too low otherwise.");
    }
    return warnings;
  }

  public boolean looksIncremental() {
    return DoubleStream.of(linkRatios().toLastAge()).anyMatch(factor -> factor < 0.5);
  }
}
