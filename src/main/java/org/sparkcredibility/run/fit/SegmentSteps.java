package org.sparkcredibility.run.fit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.model.SegmentTotals;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.model.Step;
import org.sparkcredibility.model.Summary;
import org.sparkcredibility.portfolio.cache.PassSums;
import org.sparkcredibility.portfolio.validation.Keys;

/** One fit on the driver: the step that each of its segments has reached. */
public final class SegmentSteps {
  private final ModelSpec model;
  private final Window window;
  private final Keys keys;
  private final SortedMap<Segment, Step> steps = new TreeMap<>();
  private final Set<Segment> waiting = new HashSet<>();
  private SortedMap<Segment, SegmentTotals> totals = new TreeMap<>();

  /**
   * The step that every segment starts with; null once the first pass has shown which segments
   * there are.
   */
  private @Nullable Step first;

  private @Nullable RuntimeException failure;

  /** Takes the request's method as {@link Method#settle} left it. */
  SegmentSteps(Fitting.Request request, Method settled, Keys keys) {
    this.model = request.model();
    this.window = request.window();
    this.keys = keys;
    try {
      first = settled.start(request.timeline());
    } catch (InvalidDataException | InvalidJobException e) {
      failure = e;
    }
  }

  boolean isPending() {
    return failure == null && steps.values().stream().anyMatch(Step.Summarise.class::isInstance);
  }

  /**
   * What the next pass is to sum. Segments whose summaries exceed the room wait for a later one.
   */
  FitPass.Summaries next(long room) {
    Map<Segment, Step.Start<?>> pending = new HashMap<>();
    waiting.clear();
    long bytes = 0;
    for (Map.Entry<Segment, Step> entry : steps.entrySet()) {
      if (failure == null && entry.getValue() instanceof Step.Summarise<?> pass) {
        if (pass.bytes() > 0 && bytes >= room) {
          waiting.add(entry.getKey());
        } else {
          pending.put(entry.getKey(), pass.start());
          bytes += pass.bytes();
        }
      }
    }
    return new FitPass.Summaries(
        window,
        model.method().view(),
        first instanceof Step.Summarise<?> pass ? pass.start() : null,
        pending);
  }

  /** Takes every segment one step on, with the states that a pass made for this fit. */
  void advance(PassSums states, int fit) {
    if (failure == null) {
      failure = states.get(FitPass.REFUSAL + fit, Segment.WHOLE, FitPass.Refusal::new).cause;
    }
    try {
      if (failure == null && first != null) {
        begin(first, states.all(FitPass.TOTALS + fit));
      }
      if (failure == null) {
        solveAll(states, FitPass.STEP + fit);
      }
    } catch (RuntimeException e) {
      failure = e;
    }
    first = null;
  }

  private void begin(Step step, SortedMap<Segment, SegmentTotals> found) {
    totals = found;
    totals.forEach(
        (segment, total) -> {
          if (!Double.isFinite(total.volume() + total.loss())) {
            throw new InvalidDataException(Finite.OVERFLOW);
          }
          boolean workable = total.contracts() > 0 || model.method().worksWithoutExperience();
          steps.put(segment, workable ? step : new Step.TooThin("it has no volume"));
        });
  }

  private void solveAll(PassSums states, String name) {
    // Segments are independent, and a thousand of them keep one core busy for seconds.
    List<Map.Entry<Segment, Step>> entries = List.copyOf(steps.entrySet());
    List<Step> next =
        entries.parallelStream()
            .map(
                entry ->
                    entry.getValue() instanceof Step.Summarise<?> pass
                            && !waiting.contains(entry.getKey())
                        ? solve(pass, name, entry.getKey(), states)
                        : entry.getValue())
            .toList();
    for (int i = 0; i < next.size(); i++) {
      entries.get(i).setValue(next.get(i));
    }
  }

  private <S extends Summary<S>> Step solve(
      Step.Summarise<S> pass, String name, Segment segment, PassSums states) {
    try {
      return pass.then().apply(states.get(name, segment, pass.start()::empty));
    } catch (InvalidDataException e) {
      if (segment.equals(Segment.WHOLE)) {
        throw e;
      }
      throw new InvalidDataException(
          "In segment " + keys.label(segment) + ": " + e.getMessage(), e);
    }
  }

  /** The fitted segments, in order. Throws whatever stopped the fit. */
  public List<SegmentFit> result() {
    if (failure != null) {
      throw failure;
    }
    List<Solution> solved =
        steps.values().stream()
            .filter(Solution.class::isInstance)
            .map(Solution.class::cast)
            .toList();
    if (solved.isEmpty()) {
      throw tooThin();
    }
    Iterator<Solution> compared = model.method().reviseTogether(solved).iterator();
    List<SegmentFit> fits = new ArrayList<>();
    steps.forEach(
        (segment, step) -> {
          SegmentTotals total = Objects.requireNonNull(totals.get(segment));
          Solution solution =
              step instanceof Step.TooThin thin
                  ? SegmentFit.thin(model, total, thin.reason())
                  : compared.next();
          Finite.require(solution);
          fits.add(SegmentFit.of(segment, total, solution));
        });
    return fits;
  }

  private InvalidDataException tooThin() {
    String reasons =
        steps.entrySet().stream()
            .limit(3)
            .map(
                entry ->
                    ((Step.TooThin) entry.getValue()).reason()
                        + (keys.segments().isEmpty()
                            ? ""
                            : " (" + keys.label(entry.getKey()) + ")"))
            .collect(Collectors.joining("; "));
    return new InvalidDataException(
        (keys.segments().isEmpty() ? "The portfolio" : "Every segment")
            + " is too thin to fit: "
            + reasons
            + ".");
  }
}
