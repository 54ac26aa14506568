package org.sparkcredibility.output.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.samskivert.mustache.Mustache;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Plot;
import org.sparkcredibility.exhibit.Section;

/** Renders a report as one self-contained file. The template escapes every value. */
public final class Page {
  private static final int WARNINGS = 12;
  private static final int INPUTS = 4;
  private static final int WITHOUT_CONTENTS = 3;

  /** A table with more rows scrolls within the page, and may be split in print. */
  private static final int SHORT_TABLE = 15;

  private static final int LONGEST_TEXT = 2000;

  private Page() {}

  /** The page, which opens with the paragraphs of the answer. */
  public static String html(
      String title, List<String> answer, Origin origin, List<Section> sections) {
    Map<String, Object> view =
        new HashMap<>(
            Map.of(
                "title",
                title,
                "product",
                origin.product(),
                "created",
                DateTimeFormatter.ofPattern("d MMMM uuuu, HH:mm 'UTC'", Locale.ENGLISH)
                    .format(origin.created().atOffset(ZoneOffset.UTC)),
                "inputs",
                first(origin.inputs(), INPUTS),
                "answer",
                answer,
                "warned",
                !origin.warnings().isEmpty(),
                "warnings",
                first(origin.warnings(), WARNINGS),
                "long",
                sections.size() > WITHOUT_CONTENTS,
                "sections",
                IntStream.range(0, sections.size())
                    .mapToObj(i -> view(i + 1, sections.get(i)))
                    .toList()));
    view.put("noted", !origin.notes().isEmpty());
    view.put("notes", first(origin.notes(), WARNINGS));
    try (Reader template =
        new InputStreamReader(
            Objects.requireNonNull(Page.class.getResourceAsStream("report.html")), UTF_8)) {
      return Mustache.compiler().compile(template).execute(view);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Map<String, Object> view(int number, Section section) {
    List<Map<String, Object>> parts = new ArrayList<>();
    List<Object> sideBySide = new ArrayList<>();
    for (Section.Part part : section.parts()) {
      if (part instanceof Plot plot) {
        if (sideBySide.isEmpty()) {
          parts.add(Map.of("Plot", Map.of("all", sideBySide)));
        }
        sideBySide.add(new PlotDrawing(plot).view());
      } else if (part instanceof Grid grid) {
        sideBySide = new ArrayList<>();
        if (grid.rowCount() > 0) {
          parts.add(
              Map.of(
                  "Grid", Map.of("grid", grid.rounded(), "tall", grid.rowCount() > SHORT_TABLE)));
        }
      } else {
        sideBySide = new ArrayList<>();
        parts.add(Map.of(part.getClass().getSimpleName(), part));
      }
    }
    return Map.of("number", number, "heading", section.heading(), "parts", parts);
  }

  private static List<String> first(List<String> texts, int count) {
    List<String> shown = new ArrayList<>();
    texts.stream()
        .limit(count)
        .forEach(text -> shown.add(StringUtils.abbreviate(text, LONGEST_TEXT)));
    if (texts.size() > count) {
      shown.add("There are " + (texts.size() - count) + " more in model.json.");
    }
    return shown;
  }
}
