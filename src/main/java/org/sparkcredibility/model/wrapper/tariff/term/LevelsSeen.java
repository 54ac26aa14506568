package org.sparkcredibility.model.wrapper.tariff.term;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.output.Result;

/** Finds the levels of one column, and joins those that are spellings of the same. */
final class LevelsSeen implements ValuesSeen {

  private static final class Total implements Serializable {

    double volume;
    double loss;

    void add(Total other) {
      volume += other.volume;
      loss += other.loss;
    }
  }

  private final ListedColumn listed;
  private final Map<String, Total> totals = new HashMap<>();

  LevelsSeen(ListedColumn listed) {
    this.listed = listed;
  }

  @Override
  public String name() {
    return listed.name();
  }

  @Override
  public int size() {
    return totals.size();
  }

  @Override
  public boolean hasCredibleLevels() {
    return listed.kind() == TermKind.CREDIBLE;
  }

  @Override
  public void add(RiskProfile profile, @Nullable Period period, double volume, double loss) {
    Total total =
        total(period == null ? profile.category(listed.name(), listed.place()) : period.label());
    total.volume += volume;
    total.loss += loss;
  }

  private Total total(String level) {
    Total total = totals.get(level);
    if (total == null) {
      total = new Total();
      totals.put(level, total);
    }
    return total;
  }

  @Override
  public void merge(ValuesSeen other) {
    ((LevelsSeen) other).totals.forEach((level, total) -> total(level).add(total));
  }

  @Override
  public Result result() {
    boolean periods = listed.place() == OrdinaryFactor.PERIOD;
    List<String> joined = periods ? List.of() : joinSpellings();
    Levels levels = new Levels(LevelOrder.sorted(totals.keySet(), listed.order()));
    double[] volumes = new double[levels.size()];
    double[] losses = new double[levels.size()];
    for (int level = 0; level < volumes.length; level++) {
      Total total = total(levels.name(level));
      volumes[level] = total.volume;
      losses[level] = total.loss;
    }
    RatingTerm term =
        hasCredibleLevels()
            ? new CredibleFactor(name(), listed.place(), levels)
            : new OrdinaryFactor(name(), listed.place(), levels);
    return new Result(
        term,
        new SlotTotals(volumes, losses),
        periods ? List.of() : warnings(joined, LevelSpellings.nearMisses(levels, volumes)),
        periods ? null : new Margin(term, new double[0]));
  }

  /** Keeps the spelling with the most volume, and returns a phrase for each of the others. */
  private List<String> joinSpellings() {
    Map<String, String> firstSeen = new HashMap<>();
    Map<String, List<String>> several = new TreeMap<>();
    for (String level : totals.keySet()) {
      String key = LevelSpellings.key(level);
      String first = firstSeen.putIfAbsent(key, level);
      if (first != null) {
        several.computeIfAbsent(key, unused -> new ArrayList<>(List.of(first))).add(level);
      }
    }
    List<String> joined = new ArrayList<>();
    for (List<String> spellings : several.values()) {
      spellings.sort(
          Comparator.<String>comparingDouble(level -> -total(level).volume)
              .thenComparing(Comparator.naturalOrder()));
      for (String other : spellings.subList(1, spellings.size())) {
        total(spellings.get(0)).add(total(other));
        totals.remove(other);
        joined.add("'%s' as '%s'".formatted(other, spellings.get(0)));
      }
    }
    return joined;
  }

  private List<String> warnings(List<String> joined, List<String> nearMisses) {
    List<String> warnings = new ArrayList<>();
    if (!joined.isEmpty()) {
      warnings.add(
          "Factor %s has levels that differ only in case, in Unicode form or as 1 and 1.0 do. The tariff takes %s."
              .formatted(name(), LevelSpellings.firstFew(joined)));
    }
    if (!nearMisses.isEmpty()) {
      warnings.add(
          "Factor %s has levels that look alike, and are priced apart: %s. Correct the data if they are meant to be one."
              .formatted(name(), LevelSpellings.firstFew(nearMisses)));
    }
    if (totals.containsKey("")) {
      warnings.add("Factor " + name() + " is blank in some rows; those form a level of their own.");
    }
    return warnings;
  }
}
