package org.sparkcredibility.output.report;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.run.fit.FittedModel;
import org.sparkcredibility.run.fit.SegmentFit;

/** Lays out what the method wants shown, without knowing which method it is. */
final class Exhibits {
  private final FittedModel fittedModel;
  private final List<Exhibit> ofLargest;

  private final String where;

  Exhibits(FittedModel fittedModel) {
    this.fittedModel = fittedModel;
    this.where = ParameterGrids.inLargest(fittedModel);
    this.ofLargest = of(ParameterGrids.largest(fittedModel));
  }

  private List<Exhibit> of(SegmentFit fit) {
    return fit.isThin() ? List.of() : fittedModel.model().presentation().exhibits(fit.solution());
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

  /** The largest segment's sentences for a place, each saying which segment it is about. */
  List<String> placedRemarks(Exhibit.Place place) {
    return remarks(place).stream()
        .map(sentence -> StringUtils.removeEnd(sentence, ".") + where + ".")
        .toList();
  }

  /**
   * The largest segment's tables for the summary. Of several segments, only those with a heading,
   * which can say so.
   */
  String overviews() {
    StringBuilder text = new StringBuilder();
    for (Exhibit exhibit : ofLargest) {
      if (exhibit instanceof Exhibit.Overview own
          && (!own.heading().isEmpty() || fittedModel.keys().segments().isEmpty())) {
        text.append(own.heading().isEmpty() ? "\n" : "\n" + own.heading() + where + ":\n")
            .append(own.grid().text())
            .append(own.remark().isEmpty() ? "" : own.remark() + "\n");
      }
    }
    return text.toString();
  }

  /** The method's own sections, with digests of at most so many segments. */
  List<Section> sections(int segments) {
    return sectionsIn(ofLargest)
        .map(
            own ->
                fittedModel.segments().size() > 1 && !own.digest().values().isEmpty()
                    ? digests(own, segments)
                    : new Section(own.heading() + where, own.parts(), TableRow.EMPTY))
        .toList();
  }

  private static Stream<Section> sectionsIn(List<Exhibit> exhibits) {
    return exhibits.stream().filter(Section.class::isInstance).map(Section.class::cast);
  }

  private Section digests(Section first, int segments) {
    List<String> columns = List.copyOf(first.digest().values().keySet());
    Grid grid =
        ParameterGrids.bySegment(
            fittedModel,
            segments,
            columns,
            fit ->
                sectionsIn(of(fit))
                    .filter(own -> own.heading().equals(first.heading()))
                    .map(Section::digest)
                    .findAny());
    Section section = Section.of(first.heading(), grid);
    first.parts().stream().filter(Section.Note.class::isInstance).forEach(section::show);
    return section;
  }
}
