package org.sparkcredibility.output;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.output.workbook.Sheet;
import org.sparkcredibility.run.RejectedRows;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.run.fit.PricedPortfolio;

/** What one piece of work adds to a {@link Result}. Closing it releases any cache that it holds. */
public interface Contribution extends AutoCloseable {
  /** Tables by folder name. A later contribution's replaces an earlier one's of the same name. */
  default Map<String, ResultTable> tables() {
    return Map.of();
  }

  /** Tables that get a folder only if they have rows. */
  default Map<String, ResultTable> optionalTables() {
    return Map.of();
  }

  /** The invalid rows that were left out, which all go to {@code rejected/}. */
  default Optional<RejectedRows> rejected() {
    return Optional.empty();
  }

  /** Further files, by their paths in the result. */
  default Map<String, byte[]> files() {
    return Map.of();
  }

  /** Sheets that a workbook has beside the tables, by name. */
  default Map<String, Sheet> sheets() {
    return Map.of();
  }

  /** Entries of {@code model.json}. */
  default Map<String, Object> manifest() {
    return Map.of();
  }

  /** Entries of {@code counts} in {@code model.json}. */
  default Map<String, Object> counts() {
    return Map.of();
  }

  default List<String> warnings() {
    return List.of();
  }

  /** Lines for the terminal. */
  default String summary() {
    return "";
  }

  /** Paragraphs for the opening of the report. */
  default List<String> answer() {
    return List.of();
  }

  default List<Section> sections() {
    return List.of();
  }

  /**
   * Whether its answer and sections come before the others', as what the reader wants to know
   * first.
   */
  default boolean leads() {
    return false;
  }

  @Override
  default void close() {}

  /** A contribution that is complete as it stands. */
  record Finished(
      Map<String, ResultTable> tables,
      Map<String, byte[]> files,
      Map<String, Object> manifest,
      String summary)
      implements Contribution {}

  /**
   * A contribution to a fit or a scoring run, before the portfolio is priced.
   *
   * @param tables the names of those that it may have, against which the job is checked before a
   *     long fit
   */
  record Planned(Set<String> tables, Function<PricedPortfolio, Contribution> run) {}
}
