package org.sparkcredibility.model.time;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sparkcredibility.model.time.Period.Kind;
import org.sparkcredibility.model.time.Timeline.Known;
import org.sparkcredibility.text.Notation.DateOrder;

/** Puts periods on a timeline by what their labels say. */
public final class PeriodLabels {
  private static final String REMEDY =
      " List the periods from first to last in input.period-order.";
  private static final Pattern DIGITS = Pattern.compile("\\d+");
  private static final Pattern TWO_YEARS = Pattern.compile("(\\D*)(\\d{4})[-/](\\d\\d|\\d{4})");
  private static final Pattern YEAR_AND_PART = Pattern.compile("\\D*\\d{4}\\D+\\d{1,3}\\D*");

  private PeriodLabels() {}

  /** Places the distinct periods of a portfolio; the job's own order, if it states one, decides. */
  public static Timeline place(Collection<Period> distinct, List<Period> stated, YearParts codes) {
    List<Period> periods = distinct.stream().sorted(PeriodOrder.PROVISIONAL).toList();
    if (!stated.isEmpty()) {
      return asStated(periods, stated);
    }
    if (periods.stream().anyMatch(period -> period.kind() == Kind.AMBIGUOUS_DATE)
        && periods.stream().allMatch(period -> period.family() == Kind.DATE)) {
      return ambiguousDates(periods);
    }
    // A lone 2011-12 is a month; beside 2012-13 it is a financial year.
    boolean oneKind = periods.stream().map(Period::kind).distinct().count() <= 1;
    if (oneKind
        && periods.stream().noneMatch(period -> period.kind() == Kind.NAME)
        && periods.stream().map(Period::position).distinct().count() == periods.size()) {
      return byPosition(periods, codes.decidedBy(periods));
    }
    return financialYears(periods)
        .or(() -> monthNames(periods))
        .or(() -> runningNumber(periods))
        .or(() -> yearsAndParts(periods))
        .orElseGet(
            () ->
                Timeline.unknown(
                    "The order of periods such as "
                        + examples(periods)
                        + " is not known."
                        + REMEDY));
  }

  private static Timeline byPosition(List<Period> periods, YearParts codes) {
    Map<Period, Period> placed = new HashMap<>();
    for (Period period : periods) {
      if (!codes.allows(period)) {
        return Timeline.unknown(
            "The fit took its periods for years with %d parts each, which leaves no place for %s. Fit anew, or write periods as 2024-12 or 2024-Q4."
                .formatted(codes.parts() == 0 ? 12 : codes.parts(), period.label()));
      }
      if (!codes.place(period).equals(period)) {
        placed.put(period, codes.place(period));
      }
    }
    return new Timeline(
        periods.stream().map(codes::place).toList(), Known.DISTANCES, placed, codes, "");
  }

  private static Timeline asStated(List<Period> periods, List<Period> stated) {
    Map<Period, Integer> ranks = new HashMap<>();
    stated.forEach(period -> ranks.put(period, ranks.size() + 1));
    List<Period> missing = periods.stream().filter(period -> !ranks.containsKey(period)).toList();
    return missing.isEmpty()
        ? ranked(periods, period -> Objects.requireNonNull(ranks.get(period))).orElseThrow()
        : Timeline.unknown("input.period-order lacks " + examples(missing) + ".");
  }

  private static Timeline ambiguousDates(List<Period> periods) {
    String doubt =
        "Periods such as %s are ambiguous: nothing shows whether day or month comes first. Set input.date-order to dmy or mdy."
            .formatted(periods.get(periods.size() - 1).label());
    List<Period> dayFirst = byDate(periods, DateOrder.DMY);
    return dayFirst.equals(byDate(periods, DateOrder.MDY))
        ? inOrder(dayFirst, doubt)
        : Timeline.unknown(doubt);
  }

  private static List<Period> byDate(List<Period> periods, DateOrder order) {
    ToDoubleFunction<Period> day =
        period ->
            period.kind() == Kind.AMBIGUOUS_DATE
                ? Objects.requireNonNull(DateText.parse(period.label(), order)).position()
                : period.position();
    return periods.stream().sorted(Comparator.comparingDouble(day)).toList();
  }

  /** Places financial years, such as 2011/12 and FY 2012-2013. */
  private static Optional<Timeline> financialYears(List<Period> periods) {
    Set<String> prefixes = new HashSet<>();
    Map<Period, Integer> years = new HashMap<>();
    for (Period period : periods) {
      Matcher match = TWO_YEARS.matcher(period.label());
      if (!match.matches()
          || (Integer.parseInt(match.group(2)) + 1 - Integer.parseInt(match.group(3))) % 100 != 0) {
        return Optional.empty();
      }
      prefixes.add(match.group(1));
      years.put(period, Integer.parseInt(match.group(2)));
    }
    return prefixes.size() == 1
        ? ranked(periods, period -> Objects.requireNonNull(years.get(period)))
        : Optional.empty();
  }

  private static Optional<Timeline> monthNames(List<Period> periods) {
    ToDoubleFunction<Period> month = period -> DateText.monthNamed(DateText.fold(period.label()));
    double[] months = periods.stream().mapToDouble(month).sorted().toArray();
    return months[0] > 0 && !mayWrap(months, 12) ? ranked(periods, month) : Optional.empty();
  }

  /** Places labels that differ in one number alone, such as Year 7 and Year 10. */
  private static Optional<Timeline> runningNumber(List<Period> periods) {
    if (!havePattern(periods)) {
      return Optional.empty();
    }
    int slots = numbers(periods.get(0)).size();
    List<Integer> running =
        IntStream.range(0, slots)
            .filter(slot -> periods.stream().map(p -> numbers(p).get(slot)).distinct().count() > 1)
            .boxed()
            .toList();
    if (running.isEmpty()) {
      return ranked(periods, period -> 1);
    }
    Function<Period, String> digits = period -> numbers(period).get(running.get(0));
    ToDoubleFunction<Period> number = period -> Double.parseDouble(digits.apply(period));
    // AY98, AY99, AY00 run over the turn of a century.
    boolean wraps =
        periods.stream().allMatch(period -> digits.apply(period).length() == 2)
            && mayWrap(periods.stream().mapToDouble(number).sorted().toArray(), 100);
    return running.size() > 1 || wraps ? Optional.empty() : ranked(periods, number);
  }

  /** Orders labels such as 2025-W7 or 2025.10, of which the number in a year is not known. */
  private static Optional<Timeline> yearsAndParts(List<Period> periods) {
    if (!havePattern(periods)
        || !periods.stream().allMatch(period -> YEAR_AND_PART.matcher(period.label()).matches())) {
      return Optional.empty();
    }
    List<Period> sorted =
        periods.stream()
            .sorted(Comparator.comparing(Period::label, PeriodOrder::naturally))
            .toList();
    return Optional.of(
        inOrder(
            sorted,
            "The distances between periods such as "
                + examples(sorted)
                + " are not known."
                + REMEDY));
  }

  private static boolean havePattern(List<Period> periods) {
    return periods.stream()
            .map(period -> DIGITS.matcher(DateText.fold(period.label())).replaceAll("0"))
            .distinct()
            .count()
        == 1;
  }

  private static List<String> numbers(Period period) {
    return DIGITS
        .matcher(period.label())
        .results()
        .map(java.util.regex.MatchResult::group)
        .toList();
  }

  /** Whether sorted places on a cycle would lie as close together if they started in the middle. */
  private static boolean mayWrap(double[] places, int cycle) {
    double acrossTheEnd = places[0] + cycle - places[places.length - 1];
    return IntStream.range(1, places.length)
        .anyMatch(i -> places[i] - places[i - 1] >= acrossTheEnd);
  }

  /** A timeline with these positions; empty if two periods would share one. */
  private static Optional<Timeline> ranked(
      List<Period> periods, ToDoubleFunction<Period> position) {
    Map<Period, Period> placed = new HashMap<>();
    Map<Double, Period> byPosition = new TreeMap<>();
    for (Period period : periods) {
      Period ranked = new Period(period.label(), Kind.RANKED, position.applyAsDouble(period));
      placed.put(period, ranked);
      byPosition.put(ranked.position(), ranked);
    }

    return byPosition.size() < periods.size()
        ? Optional.empty()
        : Optional.of(
            new Timeline(
                List.copyOf(byPosition.values()), Known.DISTANCES, placed, YearParts.NONE, ""));
  }

  private static Timeline inOrder(List<Period> sorted, String doubt) {
    Timeline byRank = asStated(sorted, sorted);
    return new Timeline(byRank.periods(), Known.ORDER, byRank.placed(), YearParts.NONE, doubt);
  }

  private static String examples(List<Period> periods) {
    return Stream.of(0, periods.size() / 2, periods.size() - 1)
        .distinct()
        .map(i -> "'" + periods.get(i).label() + "'")
        .collect(Collectors.joining(", "));
  }
}
