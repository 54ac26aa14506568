package org.sparkcredibility.run.changes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.numerics.Top;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.run.fit.SegmentFit;

/**
 * One segment's relativities beside those of the previous result, for the levels with the most
 * volume.
 */
public final class RelativityChanges {
  private static final String TABLE = "relativities";

  private static final int FETCHED = 5000;
  private static final int LEVELS = 20;

  private RelativityChanges() {}

  /**
   * A level or knot in either result.
   *
   * @param term the factor, after its part if the model has parts
   */
  public record Line(String term, String level, @Nullable Double previous, @Nullable Double now) {}

  /** A term's rows in one result. */
  private record Term(List<TableRow> rows) {
    static final Term NONE = new Term(List.of());

    boolean is(String kind) {
      return !rows.isEmpty() && kind.equals(rows.get(0).get("kind"));
    }

    /**
     * A curve has a relativity between its knots too: straight in the logarithm, and flat beyond
     * them.
     */
    @Nullable Double at(String level) {
      if (!is("curve") || !NumberUtils.isCreatable(level)) {
        return rows.stream()
            .filter(row -> level(row).equals(level))
            .findAny()
            .map(row -> row.number("relativity"))
            .orElse(null);
      }
      NavigableMap<Double, Double> knots = new TreeMap<>();
      rows.forEach(row -> knots.put(Double.valueOf(level(row)), row.required("relativity")));
      double value = Double.parseDouble(level);
      var below = Objects.requireNonNullElse(knots.floorEntry(value), knots.firstEntry());
      var above = Objects.requireNonNullElse(knots.ceilingEntry(value), knots.lastEntry());
      double share =
          below.equals(above) ? 0 : (value - below.getKey()) / (above.getKey() - below.getKey());
      return Math.pow(below.getValue(), 1 - share) * Math.pow(above.getValue(), share);
    }

    Stream<String> largestLevels() {
      Top<Integer> largest = new Top<>(is("curve") ? rows.size() : LEVELS);
      IntStream.range(0, rows.size())
          .forEach(i -> largest.offer(rows.get(i).required("volume"), i));
      return largest.values().stream().sorted().map(i -> level(rows.get(i)));
    }
  }

  /** False if the previous model has rating factors, but its result no table of them. */
  public static boolean areStored(Previous previous) {
    return previous.fitted().model().method().needs().factors().equals(RiskProfile.Columns.NONE)
        || previous.tables().apply(TABLE).isPresent();
  }

  /** The previous relativities are put on today's base level, which may be another one. */
  public static List<Line> of(Previous previous, Keys keys, SegmentFit today) {
    Map<String, Term> now = terms(largest(today.solution().table(TABLE)));
    Map<String, Term> then = terms(previous.rows(TABLE, keys, today.segment(), FETCHED));
    List<Line> lines = new ArrayList<>();
    for (String name :
        Stream.concat(now.keySet().stream(), then.keySet().stream()).distinct().toList()) {
      Term own = now.getOrDefault(name, Term.NONE);
      Term old = then.getOrDefault(name, Term.NONE);
      double base =
          own.rows().stream()
              .filter(
                  row ->
                      (own.is("ordinary") || own.is("curve"))
                          && Double.valueOf(1).equals(row.get("relativity")))
              .map(row -> old.at(level(row)))
              .filter(value -> value != null && value > 0)
              .findFirst()
              .orElse(1.0);
      Stream<String> gone =
          own.is("curve")
              ? Stream.of()
              : old.largestLevels().filter(level -> own.at(level) == null);
      for (String level : Stream.concat(own.largestLevels(), gone).toList()) {
        Double before = old.at(level);
        lines.add(new Line(name, level, before == null ? null : before / base, own.at(level)));
      }
    }
    return lines;
  }

  private static List<TableRow> largest(List<TableRow> rows) {
    Top<Integer> largest = new Top<>(FETCHED);
    IntStream.range(0, rows.size()).forEach(i -> largest.offer(rows.get(i).required("volume"), i));
    return largest.values().stream().sorted().map(rows::get).toList();
  }

  private static Map<String, Term> terms(List<TableRow> rows) {
    Map<String, Term> terms = new LinkedHashMap<>();
    for (TableRow row : rows) {
      if (row.get("relativity") != null && !"interaction".equals(row.get("kind"))) {
        String part = row.get("part") == null ? "" : row.get("part") + ": ";
        terms
            .computeIfAbsent(part + row.get("factor"), unused -> new Term(new ArrayList<>()))
            .rows()
            .add(row);
      }
    }
    return terms;
  }

  private static String level(TableRow row) {
    return Objects.toString(row.get("level"), "");
  }
}
