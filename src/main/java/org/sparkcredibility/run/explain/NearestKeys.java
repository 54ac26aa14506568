package org.sparkcredibility.run.explain;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.model.Mergeable;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.numerics.Top;
import org.sparkcredibility.portfolio.Portfolio;
import org.sparkcredibility.portfolio.cache.PassSums;
import org.sparkcredibility.portfolio.codec.PackedKey;
import org.sparkcredibility.text.Display;

/** The keys that are spelled most like one that names no contract. */
final class NearestKeys implements Mergeable<NearestKeys> {
  private static final int NAMED = 3;
  private static final int LONGEST = 100;

  private final List<String> name;
  private final String wanted;
  private final Top<String> nearest = new Top<>(5);

  private NearestKeys(List<String> name) {
    this.name = name;
    this.wanted = folded(name);
  }

  /** Refuses names that found no contract, which takes a pass over the keys. */
  static void requireFound(
      Named named, List<Explained.Case> cases, Portfolio portfolio, boolean hasBook) {
    List<List<String>> unknown =
        named.names().stream()
            .filter(name -> cases.stream().noneMatch(own -> Named.finds(name, own.keys())))
            .toList();
    if (unknown.isEmpty()) {
      return;
    }
    List<List<String>> first = unknown.stream().limit(NAMED).toList();
    PassSums sums =
        portfolio.summarise(
            "find the nearest keys",
            (segment, states) -> {
              List<NearestKeys> searches =
                  first.stream().map(name -> search(states, name)).toList();
              return history ->
                  searches.forEach(search -> search.add(PackedKey.of(history).texts()));
            });
    throw new InvalidJobException(
        "explain.contracts names %s that %s:%s%s"
            .formatted(
                Display.count(unknown.size(), "contract"),
                hasBook ? "neither the input nor the book has" : "the input does not have",
                first.stream()
                    .map(
                        name ->
                            "\n  %s; the nearest keys are %s"
                                .formatted(
                                    shown(name),
                                    String.join(", ", search(sums, name).nearest.values())))
                    .collect(Collectors.joining()),
                unknown.size() > NAMED ? "\n  and " + (unknown.size() - NAMED) + " more" : ""));
  }

  private static NearestKeys search(PassSums states, List<String> name) {
    return states.get("nearest", new Segment(name), () -> new NearestKeys(name));
  }

  private void add(List<String> keys) {
    List<String> own = keys.subList(keys.size() - name.size(), keys.size());
    String text = folded(own);
    // Among keys that are as many edits away, those with the same start sort beside the name.
    double rank =
        StringUtils.getCommonPrefix(text, wanted).length() / (LONGEST + 1.0)
            - LevenshteinDistance.getDefaultInstance().apply(text, wanted);
    if (nearest.wants(rank)) {
      offer(rank, shown(own));
    }
  }

  /** A contract may be in several segments, and is named once. */
  private void offer(double rank, String key) {
    if (!nearest.values().contains(key)) {
      nearest.offer(rank, key);
    }
  }

  @Override
  public void merge(NearestKeys other) {
    other.nearest.forEach(this::offer);
  }

  private static String folded(List<String> keys) {
    return StringUtils.left(String.join(" ", keys), LONGEST).toLowerCase(Locale.ROOT);
  }

  private static String shown(List<String> keys) {
    return Grid.shorten(keys.size() == 1 ? "'" + keys.get(0) + "'" : keys.toString());
  }
}
