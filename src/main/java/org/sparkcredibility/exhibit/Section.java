package org.sparkcredibility.exhibit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * A heading of a report and what follows it. Of a method's sections, the report shows the largest
 * segment's.
 *
 * @param digest if not empty, several segments get a table of their digests instead, above the
 *     notes
 */
public record Section(String heading, List<Part> parts, TableRow digest) implements Exhibit {
  /** A piece of a section. The report's template has a block for each, under its class's name. */
  public sealed interface Part permits Paragraph, Note, Arithmetic, Grid, Plot {}

  public record Paragraph(String text) implements Part, Serializable {}

  /** Small print. */
  public record Note(String text) implements Part {}

  /** The steps of a calculation. */
  public record Arithmetic(List<String> lines) implements Part, Serializable {}

  public static Section of(String heading, Part... parts) {
    return new Section(heading, new ArrayList<>(List.of(parts)), TableRow.EMPTY);
  }

  /** Appends a part to this section, as {@link #say} and {@link #note} do. */
  public Section show(Part part) {
    parts.add(part);
    return this;
  }

  public Section say(String paragraph) {
    return show(new Paragraph(paragraph));
  }

  public Section note(String smallPrint) {
    return show(new Note(smallPrint));
  }
}
