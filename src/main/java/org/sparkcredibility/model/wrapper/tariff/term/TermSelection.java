package org.sparkcredibility.model.wrapper.tariff.term;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.estimation.Interval;
import org.sparkcredibility.text.Display;
import org.sparkcredibility.text.Spelling;

/**
 * What a job selects of one term.
 *
 * @param base the level or knot with the relativity 1; null if that is left to the data
 * @param ranges by a slot's labels, the least and the most of its relativity, which are equal if it
 *     is held
 * @param variance null if it is to be estimated
 */
public record TermSelection(
    @Nullable String base, Map<List<String>, Interval> ranges, @Nullable Double variance)
    implements Serializable {
  public static final TermSelection NONE = new TermSelection(null, Map.of(), null);

  /** The ranges by slot, without those whose level or knot the term lacks. */
  public SortedMap<Integer, Interval> bySlot(RatingTerm term) {
    SortedMap<Integer, Interval> found = new TreeMap<>();
    ranges.forEach((labels, range) -> found.put(term.find(labels), range));
    found.remove(-1);
    return found;
  }

  /** Whether a base is stated that the term lacks, as it may in one segment or fold. */
  public boolean lacksBase(RatingTerm term) {
    return base != null && term.find(List.of(base)) < 0;
  }

  /**
   * The slot that the others count against, or -1 for none. Without its base a term takes a level
   * that is held, whose relativity is known as well.
   */
  public int reference(RatingTerm term, SlotTotals totals) {
    if (base == null) {
      return term.baseSlot(totals);
    }
    return !lacksBase(term)
        ? term.find(List.of(base))
        : bySlot(term).entrySet().stream()
            .filter(slot -> slot.getValue().halfWidth() == 0)
            .map(Map.Entry::getKey)
            .findFirst()
            .orElseGet(() -> term.baseSlot(totals));
  }

  /**
   * Checks the selection against a term that was made from all rows, and returns it with its base
   * chosen.
   */
  public TermSelection settled(RatingTerm term, SlotTotals totals) {
    if (base != null && lacksBase(term)) {
      throw unknown("base", term, base);
    }
    int baseSlot = term.size() == 0 ? -1 : reference(term, totals);
    Set<Integer> taken = new HashSet<>();
    for (List<String> labels : ranges.keySet()) {
      int slot = term.find(labels);
      if (slot < 0) {
        throw unknown(term, labels);
      }
      if (slot == baseSlot || !taken.add(slot)) {
        throw new InvalidJobException(
            "model.tariff.select.%s names %s%s"
                .formatted(
                    term.name(),
                    term.slotName(slot),
                    slot == baseSlot
                        ? ", which is the base, and so has the relativity 1. State another base in model.tariff.base."
                        : " twice."));
      }
    }
    if (term.direction() != 0 && baseSlot >= 0) {
      SortedMap<Integer, Interval> bounds = bySlot(term);
      bounds.put(baseSlot, new Interval(1, 1));
      requireDirection(term, bounds, "");
    }
    return baseSlot < 0 ? this : new TermSelection(term.label(baseSlot), ranges, variance);
  }

  /** Refuses bounds on a term's slots that leave it no way to keep its direction. */
  public static void requireDirection(
      RatingTerm term, SortedMap<Integer, Interval> bounds, String advice) {
    for (Map.Entry<Integer, Interval> later : bounds.headMap(term.shrunk()).entrySet()) {
      for (Map.Entry<Integer, Interval> earlier : bounds.headMap(later.getKey()).entrySet()) {
        Interval low = (term.direction() > 0 ? earlier : later).getValue();
        Interval high = (term.direction() > 0 ? later : earlier).getValue();
        if (low.lower() > high.upper() * (1 + 1e-9)) {
          throw new InvalidJobException(
              "model.tariff.select.%s goes against model.tariff.%s: %s would have the relativity %s, and %s %s.%s"
                  .formatted(
                      term.name(),
                      term.direction() > 0 ? "increasing" : "decreasing",
                      term.slotName(earlier.getKey()),
                      words(earlier.getValue()),
                      term.slotName(later.getKey()),
                      words(later.getValue()),
                      advice));
        }
      }
    }
  }

  /** A held relativity or a range, for a person. */
  public static String words(Interval range) {
    return Display.of(range.lower())
        + (range.halfWidth() == 0 ? "" : " to " + Display.of(range.upper()));
  }

  private static InvalidJobException unknown(RatingTerm term, List<String> labels) {
    if (term instanceof Interaction pair) {
      int side = pair.first().find(labels.subList(0, 1)) < 0 ? 0 : 1;
      return unknown(
          "select.\"" + pair.name() + "\"",
          side == 0 ? pair.first() : pair.second(),
          labels.get(side));
    }
    return unknown("select", term, labels.get(0));
  }

  private static InvalidJobException unknown(String key, RatingTerm term, String label) {
    List<String> known = IntStream.range(0, term.size()).mapToObj(term::label).toList();
    String advice = Spelling.suggestion(label, known);
    double number = NumberUtils.toDouble(label, Double.NaN);
    if (term instanceof LevelTerm levels && !levels.groups().of(label).equals(label)) {
      advice = " It is in the group '" + levels.groups().of(label) + "'.";
    } else if (term instanceof KnotTerm curve
        && curve.knots().length > 0
        && Double.isFinite(number)) {
      double nearest =
          DoubleStream.of(curve.knots())
              .boxed()
              .min(Comparator.comparingDouble(knot -> Math.abs(knot - number)))
              .orElseThrow();
      advice = " The nearest is " + KnotTerm.label(nearest) + "; model.tariff.knots states others.";
    }
    return new InvalidJobException(
        "model.tariff.%s names '%s', which is no %s of %s.%s"
            .formatted(
                key, label, term instanceof KnotTerm ? "knot" : "level", term.name(), advice));
  }
}
