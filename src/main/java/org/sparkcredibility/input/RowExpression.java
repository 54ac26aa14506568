package org.sparkcredibility.input;

import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.AnalysisException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.ColumnNames;

/**
 * The SQL of {@code where} or of a derived column, parsed.
 *
 * @param key what messages call it
 */
record RowExpression(String key, String sql, SqlTree tree, List<Mention> mentions) {
  private static final Pattern UNKNOWN_COLUMN =
      Pattern.compile("(?s)UNRESOLVED_COLUMN.*?name `(.*?)` cannot");
  private static final Pattern ACROSS_ROWS =
      Pattern.compile("INVALID_WHERE|GENERATOR|(?i:window function|aggregate function)");

  static RowExpression parse(String key, String sql) {
    SqlTree tree = explained(key, sql, List.of(), () -> SqlTree.parse(sql));
    return new RowExpression(key, sql, tree, Mention.in(tree.root()));
  }

  /** The columns that the expression mentions, as they are written. */
  List<String> names() {
    return mentions.stream().map(Mention::column).distinct().toList();
  }

  /** Does work on the expression, and turns Spark's complaints into errors of the job. */
  <T> T explained(List<String> columns, Supplier<T> work) {
    return explained(key, sql, columns, work);
  }

  private static <T> T explained(String key, String sql, List<String> columns, Supplier<T> work) {
    try {
      return work.get();
    } catch (Exception e) { // Spark throws checked exceptions without declaring them.
      if (!(e instanceof AnalysisException analysis)) {
        throw e;
      }
      Matcher unknown = UNKNOWN_COLUMN.matcher(analysis.getSimpleMessage());
      if (unknown.find()) {
        ColumnNames.resolve(unknown.group(1), columns, key);
      }
      String gist = analysis.getSimpleMessage().strip().lines().findFirst().orElse("");
      throw new InvalidJobException(
          "%s: '%s' is no valid %s. %s"
              .formatted(
                  key,
                  sql,
                  key.endsWith(".where") ? "condition" : "expression",
                  ACROSS_ROWS.matcher(gist).find()
                      ? "It must give one value from one row, and so can have no aggregate, window or generator."
                      : gist),
          e);
    }
  }
}
