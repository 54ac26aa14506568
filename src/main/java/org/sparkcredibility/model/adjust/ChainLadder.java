package org.sparkcredibility.model.adjust;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.model.time.Timeline;
import org.sparkcredibility.text.Display;

/**
 * Estimates each segment's development. A regular triangle needs only its survey; any other takes a
 * further pass or two, and own patterns one more.
 */
public final class ChainLadder {
  private static final double FIRST_YEAR = 1900;

  /** Runs passes over the contracts' whole triangles. */
  public interface Passes {
    <S extends Summary<S>> Map<Segment, S> sum(String description, Start<S> start);
  }

  /** Starts a segment's sums. It travels to the executors with what it captures. */
  public interface Start<S> extends Serializable {
    S of(Segment segment);
  }

  private final SortedMap<Segment, AgeSurvey> surveys;
  private final AgeSurvey whole = new AgeSurvey();
  private final TriangleFormat format;
  private final boolean blankIsZero;
  private final Passes passes;
  private final AgeScale scale;
  private final Comparator<String> order;

  public ChainLadder(
      SortedMap<Segment, AgeSurvey> surveys,
      TriangleFormat format,
      boolean blankIsZero,
      Timeline timeline,
      Passes passes) {
    this.surveys = surveys;
    this.format = format;
    this.blankIsZero = blankIsZero;
    this.passes = passes;
    surveys.values().forEach(whole::merge);
    this.scale = AgeScale.of(whole, format, timeline);
    Map<String, Double> positions = new HashMap<>();
    timeline.periods().forEach(period -> positions.put(period.label(), period.position()));
    this.order =
        Comparator.<String, Double>comparing(label -> positions.getOrDefault(label, 0.0))
            .thenComparing(Comparator.naturalOrder());
  }

  public AgeScale scale() {
    return scale;
  }

  /**
   * Refuses years or dates in the place of ages, since a link would then join periods of every
   * maturity.
   */
  public void requireAges() {
    if (!format.dated() && !whole.ages().isEmpty() && whole.ages().first() >= FIRST_YEAR) {
      throw new InvalidJobException(
          "The ages start at %.0f, so they seem to be the years or dates of the valuations. Name such a column in input.columns.valued, in place of input.columns.age."
              .formatted(whole.ages().first()));
    }
  }

  /**
   * The triangles with all their rows.
   *
   * @param stored the patterns that a fit found, which take the place of estimates
   */
  public SortedMap<Segment, Triangle> estimate(
      Adjustments stated, Map<Segment, LinkRatios> stored) {
    if (stated.chainLadder()) {
      requireAges();
    }
    SortedMap<Segment, Triangle> triangles =
        estimate(stated, stored, label -> Double.POSITIVE_INFINITY);
    NavigableSet<Double> starts = new TreeSet<>();
    Stream.concat(
            stored.values().stream(),
            triangles.values().stream().map(triangle -> triangle.development().links()))
        .forEach(links -> starts.addAll(links.ages().subList(0, links.ratios().size())));
    for (double age : stated.pattern().selected().keySet()) {
      if (stated.chainLadder() && !starts.contains(age)) {
        throw new InvalidJobException(
            "adjust.link-ratios has the age %s, but the link ratios start from %s. For the ages after the last, set adjust.tail."
                .formatted(
                    Display.of(age),
                    starts.isEmpty()
                        ? "no age"
                        : starts.stream()
                            .limit(50)
                            .map(Display::of)
                            .collect(Collectors.joining(", "))));
      }
    }
    return triangles;
  }

  /**
   * The triangles as they stood; {@code oldest} gives, for each period's label, the oldest age that
   * was known.
   */
  public SortedMap<Segment, Triangle> asTheyStood(
      Adjustments stated, ToDoubleFunction<String> oldest) {
    return estimate(stated, Map.of(), oldest);
  }

  private SortedMap<Segment, Triangle> estimate(
      Adjustments stated, Map<Segment, LinkRatios> stored, ToDoubleFunction<String> oldest) {
    PatternRules rules = stated.chainLadder() ? stated.pattern() : PatternRules.NONE;
    int latest = Objects.requireNonNullElse(rules.latest(), Integer.MAX_VALUE);
    SortedMap<Segment, Triangle.Sums> sums =
        sums(rules.scope() == PatternRules.Scope.PORTFOLIO, oldest, stored);
    Map<Segment, List<LinkSums.Link>> links = new TreeMap<>();
    List<YoungSegments.Lender> lenders = new ArrayList<>();
    sums.forEach(
        (segment, own) -> {
          List<LinkSums.Link> found = own.pooled().links(order, latest);
          links.put(segment, found);
          if (own.pooled().volume > 0) {
            lenders.add(new YoungSegments.Lender(found, own.pooled().volume));
          }
        });
    YoungSegments young = new YoungSegments(lenders);
    Map<Segment, Development> developments = new TreeMap<>();
    sums.forEach(
        (segment, own) -> {
          List<LinkSums.Link> found = Objects.requireNonNull(links.get(segment));
          LinkRatios pattern = stored.get(segment);
          if (pattern == null) {
            pattern =
                young.continued(
                    LinkRatios.of(
                        own.pooled().grid,
                        scale.origin(),
                        found.stream().map(LinkSums.Link::ratio).toList()),
                    found,
                    own.known());
          }
          developments.put(
              segment,
              new Development(
                  own.known(),
                  stated.chainLadder() ? pattern.selecting(rules) : LinkRatios.NONE,
                  List.of()));
        });
    if (rules.scope() == PatternRules.Scope.CONTRACT) {
      addOwnLinks(developments, rules.latest(), stored.keySet());
    }
    SortedMap<Segment, Triangle> triangles = new TreeMap<>();
    sums.forEach(
        (segment, own) -> {
          Triangle triangle =
              new Triangle(own, Objects.requireNonNull(developments.get(segment)), order);
          triangle.checkRows(survey(segment), format);
          if (stated.chainLadder() && !stored.containsKey(segment)) {
            triangle.checkPattern(Objects.requireNonNull(links.get(segment)), rules);
          } else if (stated.chainLadder()) {
            triangle.checkStored(survey(segment).ages());
          }
          triangle.checkSelections(rules);
          triangles.put(segment, triangle);
        });
    return triangles;
  }

  /**
   * Sums each segment at its usual ages, or, where those do not link up, at the multiples of a
   * step.
   */
  private SortedMap<Segment, Triangle.Sums> sums(
      boolean shared, ToDoubleFunction<String> oldest, Map<Segment, LinkRatios> stored) {
    double[] ofWhole = whole.usualAges(scale.gap(), oldest);
    Map<String, KnownAges.OfPeriod> anywhere = KnownAges.byPeriod(whole, ofWhole, oldest);
    Map<Segment, KnownAges> known = new TreeMap<>();
    Map<Segment, AgeGrid> grids = new TreeMap<>();
    surveys.forEach(
        (segment, survey) -> {
          double[] usual = shared ? ofWhole : survey.usualAges(gap(survey), oldest);
          // A period in which a segment has only blank losses has the ages that it has in the
          // others.
          Map<String, KnownAges.OfPeriod> periods =
              new HashMap<>(survey.allValued() ? Map.of() : anywhere);
          periods.putAll(KnownAges.byPeriod(survey, usual, oldest));
          known.put(
              segment,
              new KnownAges(
                  periods,
                  usual,
                  Double.POSITIVE_INFINITY,
                  format.missing() == TriangleFormat.Missing.UNCHANGED,
                  blankIsZero,
                  survey.allValued()));
          // The rows that are scored may be too few to show that ages differ by contract.
          AgeGrid fitted = stored.getOrDefault(segment, LinkRatios.NONE).grid();
          grids.put(segment, fitted.isInterpolated() && !shared ? fitted : new AgeGrid(usual, 0));
        });
    SortedMap<Segment, Triangle.Sums> sums = sums(known, grids, shared);
    IdentityHashMap<AgeSurvey, AgeGrid> multiples = new IdentityHashMap<>();
    sums.forEach(
        (segment, own) -> {
          AgeSurvey survey = shared ? whole : survey(segment);
          if (!own.pooled().grid.isInterpolated()
              && !own.pooled().isLinked()
              && survey.commonestGap().isPresent()) {
            grids.put(
                segment,
                multiples.computeIfAbsent(
                    survey,
                    unused ->
                        AgeGrid.multiples(
                            survey,
                            oldest,
                            scale.origin(),
                            Math.max(gap(survey), scale.perPeriod()))));
          }
        });
    return multiples.isEmpty() ? sums : sums(known, grids, shared);
  }

  private SortedMap<Segment, Triangle.Sums> sums(
      Map<Segment, KnownAges> known, Map<Segment, AgeGrid> grids, boolean shared) {
    Start<LinkSums> start =
        segment ->
            new LinkSums(
                Objects.requireNonNull(known.get(segment)),
                Objects.requireNonNull(grids.get(segment)));
    Map<Segment, LinkSums> own = linkSums(start);
    LinkSums all = own.isEmpty() ? null : start.of(surveys.firstKey());
    SortedMap<Segment, Triangle.Sums> sums = new TreeMap<>();
    known.forEach(
        (segment, ages) -> {
          LinkSums found = Objects.requireNonNull(own.get(segment));
          if (shared) {
            Objects.requireNonNull(all).merge(found);
          }
          sums.put(
              segment,
              new Triangle.Sums(ages, found, shared ? Objects.requireNonNull(all) : found));
        });
    return sums;
  }

  private Map<Segment, LinkSums> linkSums(Start<LinkSums> start) {
    if (!surveys.values().stream().allMatch(AgeSurvey::isRegular)) {
      return passes.sum("link ratios", start);
    }
    Map<Segment, LinkSums> sums = new TreeMap<>();
    surveys.forEach(
        (segment, survey) -> sums.computeIfAbsent(segment, start::of).add(survey.total()));
    return sums;
  }

  /**
   * Gives contracts credibility in the links of every pattern but those that were stored with
   * theirs.
   */
  private void addOwnLinks(
      Map<Segment, Development> developments, @Nullable Integer latest, Set<Segment> stored) {
    if (latest != null) {
      Map<Segment, LinkSums> sums =
          linkSums(
              segment -> {
                Development own = Objects.requireNonNull(developments.get(segment));
                return new LinkSums(own.known(), own.links().grid());
              });
      developments.replaceAll(
          (segment, own) ->
              new Development(
                  own.known(),
                  own.links(),
                  Objects.requireNonNull(sums.get(segment)).links(order, latest).stream()
                      .map(LinkSums.Link::periods)
                      .toList()));
    }
    if (!stored.containsAll(developments.keySet())) {
      Map<Segment, OwnLinkSums> sums =
          passes.sum(
              "own link ratios",
              segment -> new OwnLinkSums(Objects.requireNonNull(developments.get(segment))));
      developments.replaceAll(
          (segment, own) ->
              stored.contains(segment)
                  ? own
                  : new Development(
                      own.known(),
                      own.links()
                          .withOwn(
                              Objects.requireNonNull(sums.get(segment))
                                  .credible(own.links().ratios())),
                      own.periods()));
    }
  }

  private double gap(AgeSurvey survey) {
    return survey.commonestGap().orElse(scale.gap());
  }

  private AgeSurvey survey(Segment segment) {
    return Objects.requireNonNull(surveys.get(segment));
  }
}
