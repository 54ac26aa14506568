package org.sparkcredibility.output.manual;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.Range;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.manual.LookUp;
import org.sparkcredibility.model.manual.Manual;
import org.sparkcredibility.model.manual.Scale;

/** Writes {@code manual.sql}: the book's columns are named, cleaned, looked up, and multiplied. */
public final class ManualSql {
  /** PostgreSQL selects at most 1,664 columns, and each look-up is one. */
  private static final int MOST_LOOK_UPS = 500;

  private static final String HEAD =
"""
-- What each row of the table book pays without experience: manual_premium, or null if it has no price.
-- Runs unchanged on Spark, DuckDB and PostgreSQL. Keep the line breaks: a name that needs quotes
-- is spelled once for Spark and once for the others, and comments hide each from the other.
""";

  private final RateManual manual;
  private final Map<Object, String> aliases = new HashMap<>();

  /** The select lists of the steps, each by alias. */
  private final Map<String, String> named = new LinkedHashMap<>();

  private final Map<String, String> cleaned = new LinkedHashMap<>();
  private final Map<String, String> keyed = new LinkedHashMap<>();

  /** For each look-up, its expression in each segment that has it. */
  private final Map<String, Map<Integer, String>> found = new LinkedHashMap<>();

  private ManualSql(RateManual manual) {
    this.manual = manual;
  }

  /** Why the SQL would not give the manual's premiums, if it would not. */
  public static Optional<String> obstacle(RateManual manual) {
    if (manual.pages().stream().anyMatch(page -> page.manual().lookUps().count() > MOST_LOOK_UPS)) {
      return Optional.of("it has more than " + MOST_LOOK_UPS + " look-ups and conditions");
    }
    return manual.columns().stream()
        .map(manual::field)
        .filter(name -> !PlainSql.canName(name))
        .map(
            name ->
                "the name of the column '"
                    + Grid.shorten(name)
                    + "' cannot be quoted for all three databases")
        .findFirst()
        .or(() -> manual.lookUps().flatMap(ManualSql::twins).findFirst());
  }

  /** Only a model of format 2 can have several spellings of one level. */
  private static Stream<String> twins(LookUp lookUp) {
    return lookUp instanceof LookUp.Relativities table
            && table.scales().get(0) instanceof Scale.Categories scale
            && scale.levels().stream().map(PlainSql::keyOf).distinct().count() < scale.size()
        ? Stream.of("some levels of " + scale.column() + " differ only in their spelling")
        : Stream.of();
  }

  public static String of(RateManual manual) {
    return new ManualSql(manual).query();
  }

  private String query() {
    Map<Integer, String> premiums = new LinkedHashMap<>();
    List<String> segments = new ArrayList<>();
    for (RateManual.Page page : manual.pages()) {
      int number = segments.size() + 1;
      segments.add("WHEN " + matching(page.segment()) + " THEN " + number);
      if (!page.manual().products().isEmpty()) {
        premiums.put(
            number,
            page.manual().products().stream()
                .map(product -> product(product, number))
                .collect(Collectors.joining("\n    + ")));
      }
    }
    if (isSegmented()) {
      keyed.put("segment", cases("", segments, null, 3) + " AS segment");
    }
    List<String> lookUps = new ArrayList<>();
    found.forEach((alias, bySegment) -> lookUps.add(bySegment(bySegment, 3) + " AS " + alias));
    return HEAD
        + "SELECT book.*,\n  "
        + bySegment(premiums, 2)
        + " AS manual_premium\nFROM book"
        + step("named", named.values())
        + step("cleaned", cleaned.values())
        + step("keyed", keyed.values())
        + step("rated", lookUps)
        + "\n";
  }

  private boolean isSegmented() {
    return !manual.keys().segments().isEmpty();
  }

  private String matching(Segment segment) {
    return IntStream.range(0, segment.values().size())
        .mapToObj(
            k ->
                PlainSql.asText(column(manual.keys().segments().get(k).name()))
                    + " = "
                    + PlainSql.text(segment.values().get(k)))
        .collect(Collectors.joining(" AND "));
  }

  private String bySegment(Map<Integer, String> values, int depth) {
    if (values.isEmpty() || !isSegmented()) {
      return values.getOrDefault(1, "NULLIF(0e0, 0e0)");
    }
    return cases(
        " keyed.segment",
        values.entrySet().stream()
            .map(own -> "WHEN " + own.getKey() + " THEN " + own.getValue().replace("\n", "\n  "))
            .toList(),
        null,
        depth);
  }

  private static String step(String name, Collection<String> columns) {
    return columns.isEmpty()
        ? ""
        : "\n  CROSS JOIN LATERAL (SELECT\n    "
            + String.join(",\n    ", columns)
            + "\n  ) AS "
            + name;
  }

  /** A CASE, with one branch on each line. Without {@code otherwise} the rest is null. */
  private static String cases(
      String subject, List<String> branches, @Nullable String otherwise, int depth) {
    if (branches.isEmpty()) {
      return Objects.requireNonNullElse(otherwise, "NULLIF(0e0, 0e0)");
    }
    String line = "\n" + "  ".repeat(depth);
    return "CASE"
        + subject
        + line
        + String.join(line, branches)
        + (otherwise == null ? "" : line + "ELSE " + otherwise)
        + " END";
  }

  /** A name that needs no quotes and is no keyword, and that recalls the user's. */
  private String alias(Object owner, String words) {
    String plain =
        StringUtils.left(
            words
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "_")
                .replaceAll("^[^a-z]+|_$", ""),
            40);
    return aliases.computeIfAbsent(
        owner, unused -> (plain.isEmpty() ? "column" : plain) + "_" + (aliases.size() + 1));
  }

  private String column(String name) {
    String alias = alias(name, name);
    named.putIfAbsent(alias, PlainSql.renamed(manual.field(name), alias));
    return "named." + alias;
  }

  private String number(String name) {
    String alias = alias(name, name) + "n";
    cleaned.putIfAbsent(alias, PlainSql.asNumber(column(name)) + " AS " + alias);
    return "cleaned." + alias;
  }

  private String level(String name) {
    String alias = alias(name, name);
    cleaned.putIfAbsent(alias, PlainSql.trimmed(column(name)) + " AS " + alias);
    keyed.putIfAbsent(alias, PlainSql.levelKey("cleaned." + alias) + " AS " + alias);
    return "keyed." + alias;
  }

  private String product(Manual.Product product, int segment) {
    return Stream.concat(
            Stream.of(PlainSql.number(product.baseRate())),
            product.ratings().stream()
                .filter(rating -> !rating.lookUps().isEmpty())
                .map(rating -> rating(rating, segment)))
        .collect(Collectors.joining(" * "));
  }

  private String rating(Manual.Rating rating, int segment) {
    List<String> all = new ArrayList<>();
    List<String> fitted = new ArrayList<>(List.of("1e0"));
    List<String> gaps = new ArrayList<>();
    for (LookUp lookUp : rating.lookUps()) {
      String alias =
          alias(
              List.of(rating.part(), lookUp.name(), lookUp.getClass()),
              rating.part() + " " + lookUp.name());
      found.computeIfAbsent(alias, unused -> new LinkedHashMap<>()).put(segment, lookUp(lookUp));
      String value = "rated." + alias;
      all.add(value);
      if (!(lookUp instanceof LookUp.ManualRate)) {
        fitted.add(value);
      }
      if (rating.fallback() != null) {
        gaps.add(
            "WHEN "
                + value
                + " IS NULL THEN "
                + (lookUp.fallsBack() ? PlainSql.number(rating.fallback()) : "NULL"));
      }
    }
    if (rating.ceiling() != null) {
      gaps.add(
          "WHEN "
              + String.join(" * ", fitted)
              + " > "
              + PlainSql.number(rating.ceiling())
              + " THEN NULL");
    }
    return cases("", gaps, String.join(" * ", all), 2);
  }

  private String lookUp(LookUp lookUp) {
    if (lookUp instanceof LookUp.Relativities table) {
      String otherwise = table.unseenIsOne() ? "1e0" : null;
      IntFunction<String> relativity = at -> PlainSql.number(table.relativities()[at]);
      return along(
          table.scales().get(0),
          table.scales().size() == 1
              ? relativity
              : row ->
                  along(
                      table.scales().get(1),
                      column -> relativity.apply(row * table.width() + column),
                      otherwise,
                      4),
          otherwise,
          3);
    }
    if (lookUp instanceof LookUp.Condition condition) {
      return within(
          condition.factors().stream().map(this::lookUp).collect(Collectors.joining(" * ")),
          condition.range(),
          "1e0");
    }
    String x = number(lookUp.name());
    if (lookUp instanceof LookUp.Slope line) {
      String value =
          "EXP(%s * (%s - %s))"
              .formatted(PlainSql.number(line.slope()), x, PlainSql.number(line.origin()));
      return line.range() == null ? value : within(x, line.range(), value);
    }
    return "CASE WHEN %1$s > 0 THEN %1$s END".formatted(x);
  }

  private static String within(String tested, Range<Double> range, String value) {
    return "CASE WHEN %s BETWEEN %s AND %s THEN %s END"
        .formatted(
            tested,
            PlainSql.number(range.getMinimum()),
            PlainSql.number(range.getMaximum()),
            value);
  }

  /** The value at a row's place on a scale, given the value at each place. */
  private String along(Scale scale, IntFunction<String> at, @Nullable String otherwise, int depth) {
    if (scale instanceof Scale.Categories categories) {
      return cases(
          " " + level(scale.column()),
          IntStream.range(0, scale.size())
              .mapToObj(
                  place ->
                      "WHEN "
                          + PlainSql.keyLiteral(categories.levels().get(place))
                          + " THEN "
                          + at.apply(place))
              .toList(),
          otherwise,
          depth);
    }
    Scale.Numbers numbers = (Scale.Numbers) scale;
    String x = number(scale.column());
    String none = Objects.requireNonNullElse(otherwise, "NULL");
    List<Double> knots = numbers.knots();
    List<String> branches = new ArrayList<>();
    branches.add(
        "WHEN " + x + " IS NULL THEN " + (numbers.blank() ? at.apply(scale.size() - 1) : none));
    for (int k = 0; k < numbers.apart().size(); k++) {
      branches.add(
          "WHEN "
              + x
              + " = "
              + PlainSql.number(numbers.apart().get(k))
              + " THEN "
              + at.apply(knots.size() + k));
    }
    numbers
        .unseen()
        .forEach(
            code -> branches.add("WHEN " + x + " = " + PlainSql.number(code) + " THEN " + none));
    for (int k = numbers.curve() ? 0 : 1; k < knots.size(); k++) {
      String upper = PlainSql.number(knots.get(k));
      String value = at.apply(Math.max(k - 1, 0));
      if (numbers.curve() && k > 0) {
        String lower = PlainSql.number(knots.get(k - 1));
        String width = PlainSql.number(knots.get(k) - knots.get(k - 1));
        value =
            "POWER(%s, (%s - %s) / %s) * POWER(%s, (%s - %s) / %s)"
                .formatted(value, upper, x, width, at.apply(k), x, lower, width);
      }
      branches.add("WHEN " + x + " < " + upper + " THEN " + value);
    }
    return cases("", branches, knots.isEmpty() ? otherwise : at.apply(knots.size() - 1), depth);
  }
}
