package org.sparkcredibility.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.sparkcredibility.model.Exhibit;
import org.sparkcredibility.model.Plot;
import org.sparkcredibility.run.fit.FittedModel;
import org.sparkcredibility.run.fit.SegmentFit;

/** Lays out what the method wants shown, without knowing which method it is. */
final class Exhibits {
  private final FittedModel fittedModel;
  private final List<Exhibit> ofLargest;

  /** ", in the largest segment: ...", or nothing if there are no segments. */
  private final String where;

  Exhibits(FittedModel fittedModel, String where) {
    this.fittedModel = fittedModel;
    this.where = where;
    this.ofLargest = of(ParameterGrids.largest(fittedModel, 1).get(0));
  }

  private List<Exhibit> of(SegmentFit fit) {
    return fit.isThin() ? List.of() : fittedModel.model().method().exhibits(fit.solution());
  }

  /** The largest segment's sentences for a place. */
  List<String> remarks(Exhibit.Place place) {
    List<String> sentences = new ArrayList<>();
    for (Exhibit exhibit : ofLargest) {
      if (exhibit instanceof Exhibit.Remark remark && remark.place() == place) {
        sentences.add(remark.sentence());
      }
    }
    return sentences;
  }

  /** The method's own sections, with digests of at most so many segments. */
  List<Section> sections(int segments) {
    return topics(ofLargest)
        .map(
            topic ->
                fittedModel.segments().size() > 1 && !topic.digest().values().isEmpty()
                    ? digests(topic, segments)
                    : section(topic))
        .toList();
  }

  private static Stream<Exhibit.Topic> topics(List<Exhibit> exhibits) {
    return exhibits.stream().filter(Exhibit.Topic.class::isInstance).map(Exhibit.Topic.class::cast);
  }

  private Section section(Exhibit.Topic topic) {
    Section section = new Section(topic.heading() + where);
    topic.parts().forEach(part -> add(section, part));
    return section;
  }

  private Section digests(Exhibit.Topic first, int segments) {
    List<String> columns = List.copyOf(first.digest().values().keySet());
    Grid grid =
        ParameterGrids.bySegment(
            fittedModel,
            segments,
            columns,
            fit ->
                topics(of(fit))
                    .filter(topic -> topic.heading().equals(first.heading()))
                    .map(Exhibit.Topic::digest)
                    .findAny());
    Section section = new Section(first.heading()).show(grid);
    first.parts().stream()
        .filter(Exhibit.Note.class::isInstance)
        .forEach(note -> add(section, note));
    return section;
  }

  private static void add(Section section, Exhibit.Part part) {
    if (part instanceof Exhibit.Paragraph paragraph) {
      section.say(paragraph.text());
    } else if (part instanceof Exhibit.Note note) {
      section.note(note.text());
    } else if (part instanceof Exhibit.Table table) {
      Grid grid = new Grid(table.columns().stream().map(Words::plain).toList());
      table.rows().forEach(row -> grid.addRow(table.columns().stream().map(row::get).toList()));
      section.show(grid);
    } else if (part instanceof Plot plot) {
      Plots.draw(plot).ifPresent(chart -> section.show(List.of(chart)));
    }
  }
}
