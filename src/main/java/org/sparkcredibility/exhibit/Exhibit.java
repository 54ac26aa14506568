package org.sparkcredibility.exhibit;

/** Something that a method has the report show of one segment. All its text is plain text. */
public sealed interface Exhibit permits Exhibit.Remark, Exhibit.Overview, Section {
  /**
   * A table for the summary, below the parameters.
   *
   * @param heading empty for a table that goes on from the parameters
   * @param remark a sentence below the table, or empty
   */
  record Overview(String heading, Grid grid, String remark) implements Exhibit {
    public Overview(Grid grid) {
      this("", grid, "");
    }
  }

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
    /** What the two variances mean, in place of the usual words. */
    VARIANCES,
    /** Why premiums and losses differ, in place of how much they do. */
    BALANCE,
    /** What the column credibility means, below its chart. */
    CREDIBILITY
  }
}
