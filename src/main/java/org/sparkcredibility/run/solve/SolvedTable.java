package org.sparkcredibility.run.solve;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One table of a solved problem.
 *
 * @param name what its file is called
 * @param rows numbers, texts and flags, one for each column
 * @param notes whole sentences, printed under the table
 */
public record SolvedTable(
    String name,
    String title,
    List<String> columns,
    List<List<@Nullable Object>> rows,
    List<String> notes) {

  /** A row, which may have empty cells. */
  static List<@Nullable Object> row(@Nullable Object... cells) {
    return Arrays.asList(cells);
  }
}
