package org.sparkcredibility.model;

import java.util.List;

/** Something that a method has the report show of one segment. All its text is plain text. */
public sealed interface Exhibit {
  /** A sentence for one of the places that every report has. */
  record Remark(Place place, String sentence) implements Exhibit {}

  /** Where a remark goes. */
  enum Place {
    /** In the opening paragraph, after the average premium. */
    OPENING,
    /** What the method gains, in place of the average credibility. */
    EFFECT,
    /** Below the table of parameters. */
    PARAMETERS,
    /** Why premiums and losses differ, in place of how much they do. */
    BALANCE,
    /** What the column credibility means, below its chart. */
    CREDIBILITY
  }

  /**
   * A section of the method's own. Of several segments, the report shows the largest one's.
   *
   * @param digest if not empty, several segments get a table of their digests instead, above the
   *     notes
   */
  record Topic(String heading, List<Part> parts, TableRow digest) implements Exhibit {
    public static Topic of(String heading, Part... parts) {
      return new Topic(heading, List.of(parts), TableRow.EMPTY);
    }
  }

  /** A piece of a topic. */
  sealed interface Part permits Paragraph, Note, Table, Plot {}

  /** Running text. */
  record Paragraph(String text) implements Part {}

  /** Small print. */
  record Note(String text) implements Part {}

  /** Some columns of a few rows, headed by the columns' names. */
  record Table(List<String> columns, List<TableRow> rows) implements Part {}
}
