package org.sparkcredibility.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A heading of a report and what follows it. */
final class Section {
  private final String heading;

  /** Each has one entry, whose key tells the template what it is. */
  private final List<Map<String, Object>> parts = new ArrayList<>();

  Section(String heading) {
    this.heading = heading;
  }

  Section say(String paragraph) {
    return add("paragraph", paragraph);
  }

  Section note(String smallPrint) {
    return add("note", smallPrint);
  }

  Section show(Grid grid) {
    return add("grid", grid);
  }

  Section show(List<Chart> charts) {
    return add("charts", Map.of("all", charts.stream().map(Chart::view).toList()));
  }

  Section work(List<String> lines) {
    return add("arithmetic", Map.of("lines", lines));
  }

  private Section add(String kind, Object content) {
    parts.add(Map.of(kind, content));
    return this;
  }

  Map<String, Object> view() {
    return Map.of("heading", heading, "parts", parts);
  }
}
