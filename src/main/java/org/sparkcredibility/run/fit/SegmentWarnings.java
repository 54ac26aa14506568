package org.sparkcredibility.run.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.text.Notes;

/** Says each warning once, with the segments that it concerns. */
public final class SegmentWarnings {
  private static final int NAMED = 20;

  private SegmentWarnings() {}

  public static List<String> of(List<SegmentFit> fits, Keys keys) {
    Map<Segment, List<String>> bySegment = new LinkedHashMap<>();
    // Thin segments first: a summary shows only so many warnings, and theirs matter most.
    fits.stream()
        .sorted(Comparator.comparing(fit -> !fit.isThin()))
        .forEach(fit -> bySegment.put(fit.segment(), fit.solution().warnings()));
    return of(bySegment, keys);
  }

  public static List<String> of(Map<Segment, List<String>> bySegment, Keys keys) {
    Map<String, List<String>> segmentsOf = new LinkedHashMap<>();
    bySegment.forEach(
        (segment, own) ->
            own.forEach(
                warning ->
                    segmentsOf
                        .computeIfAbsent(warning, w -> new ArrayList<>())
                        .add(keys.label(segment))));
    List<String> warnings = new ArrayList<>();
    segmentsOf.forEach(
        (warning, segments) ->
            warnings.add(
                keys.segments().isEmpty() ? warning : Notes.about(names(segments), warning)));
    return warnings;
  }

  /**
   * The warning that a fit, whose own warnings are not shown, did not converge. The subject starts
   * the sentence.
   */
  public static Optional<String> notConverged(List<SegmentFit> fits, Keys keys, String subject) {
    List<String> segments =
        fits.stream()
            .filter(fit -> !fit.solution().converged())
            .map(fit -> keys.label(fit.segment()))
            .distinct()
            .toList();
    String warning = subject + " did not converge, so its premiums cannot be relied on.";
    return segments.isEmpty()
        ? Optional.empty()
        : Optional.of(keys.segments().isEmpty() ? warning : names(segments) + ": " + warning);
  }

  static String names(List<String> segments) {
    String named = String.join("; ", segments.subList(0, Math.min(segments.size(), NAMED)));
    String more = segments.size() > NAMED ? " and " + (segments.size() - NAMED) + " more" : "";
    return (segments.size() == 1 ? "Segment " : "Segments ") + named + more;
  }
}
