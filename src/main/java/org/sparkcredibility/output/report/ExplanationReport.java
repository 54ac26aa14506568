package org.sparkcredibility.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.text.WordUtils;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.portfolio.validation.Keys;
import org.sparkcredibility.run.Worked;
import org.sparkcredibility.run.explain.Explained;
import org.sparkcredibility.text.TableDisplay;

/** The worksheets of named contracts, as text and as a page. */
public final class ExplanationReport {
  private ExplanationReport() {}

  /** Each worksheet ends on its rate, or without a book on its premium. */
  public static String text(Explained explained) {
    StringBuilder text = new StringBuilder();
    for (Explained.Case own : explained.cases()) {
      text.append(text.isEmpty() ? "" : "\n").append(answer(explained, own)).append('\n');
      for (Section section : sections(explained, own, false)) {
        text.append('\n')
            .append(section.heading())
            .append('\n')
            .append("-".repeat(section.heading().length()))
            .append('\n');
        section.parts().forEach(part -> text.append(text(part)));
      }
    }
    return text.toString();
  }

  private static String text(Section.Part part) {
    if (part instanceof Section.Arithmetic steps) {
      return steps.lines().stream().map(line -> "  " + line + "\n").collect(Collectors.joining());
    }
    return part instanceof Grid grid
        ? grid.text()
        : WordUtils.wrap(((Section.Paragraph) part).text(), 100, "\n", false) + "\n";
  }

  public static String html(Explained explained, Origin origin) {
    List<String> answer = new ArrayList<>();
    List<Section> sections = new ArrayList<>();
    for (Explained.Case own : explained.cases()) {
      answer.add(answer(explained, own));
      sections.addAll(sections(explained, own, true));
    }
    answer.add(
        "The model is %s. Premiums and rates are per unit of volume, and figures are shown to six digits."
            .formatted(Words.plain(explained.title())));
    return Page.html("How the price comes about", answer, origin, sections);
  }

  private static String label(Explained explained, Explained.Case own) {
    return Keys.label(explained.keys().shown(), own.keys().stream().map(Grid::shorten).toList());
  }

  private static String answer(Explained explained, Explained.Case own) {
    boolean rated = !own.rates().isEmpty();
    List<Worked> shown = rated ? own.rates() : List.of(Objects.requireNonNull(own.premium()));
    List<String> figures =
        shown.stream()
            .limit(5)
            .map(
                worked ->
                    worked.result().map(TableDisplay::of).orElse("none")
                        + (worked.status().equals(Price.OK)
                            ? ""
                            : " (status " + worked.status() + ")"))
            .toList();
    return "For %s, the %s %s."
        .formatted(
            label(explained, own),
            !rated
                ? "premium is"
                : shown.size() == 1
                    ? "rate is"
                    : shown.size() == figures.size() ? "rates are" : "first rates are",
            Words.list(figures));
  }

  private static List<Section> sections(
      Explained explained, Explained.Case own, boolean withSteps) {
    String label = label(explained, own);
    List<Section> sections = new ArrayList<>();
    Worked last =
        own.rates().size() == 1 ? own.rates().get(0) : own.rates().isEmpty() ? own.premium() : null;
    if (withSteps && last != null && !last.steps().isEmpty()) {
      sections.add(Section.of("In short: " + label, steps(last)));
    }
    if (own.premium() != null) {
      sections.add(section("From the losses to the premium: " + label, own.premium()));
    }
    for (int row = 0; row < own.rates().size(); row++) {
      Worked rate = own.rates().get(row);
      Section section =
          section(
              "From the premium to the rate: " + label + (last == null ? ", row " + (row + 1) : ""),
              rate);
      sections.add(
          withSteps && last == null && !rate.steps().isEmpty()
              ? section.show(steps(rate))
              : section);
    }
    return sections;
  }

  private static Section section(String heading, Worked worked) {
    return Section.of(heading, worked.sheet().parts().toArray(Section.Part[]::new));
  }

  private static Grid steps(Worked worked) {
    Grid grid = Grid.of("step", "times", "gives");
    worked.steps().forEach(step -> grid.add(step.name(), step.factor(), step.amount()));
    return grid.exact();
  }
}
