package org.sparkcredibility.input;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.expressions.Attribute;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.Predicate;
import org.apache.spark.sql.catalyst.parser.CatalystSqlParser;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.StringType;

/**
 * Answers questions about an SQL expression from its tree, since its text would confuse names and
 * quoted values with keywords. Spark's trees are no public API, so the integration tests run this
 * class on Spark 3.5 and 4.
 */
record SqlTree(Expression root) {
  private static final Pattern GIVES_BLANKS = Pattern.compile("nullif|casewhen|try_\\w+");

  /** Functions that have a value for any argument, and the parts of Spark 4's between. */
  private static final Pattern ALWAYS_DEFINED =
      Pattern.compile(
          "year|quarter|month|lower|upper|trim|substr(ing)?|coalesce|between|with|commonexpression(def|ref)");

  static SqlTree parse(String sql) {
    return new SqlTree(new CatalystSqlParser().parseExpression(sql));
  }

  /** The condition of {@code rows.where(condition)}, with its types and casts resolved. */
  static SqlTree conditionOf(Dataset<Row> filtered) {
    return new SqlTree(((Filter) filtered.queryExecution().analyzed()).condition());
  }

  /** Whether the expression has a null, nullif, case or try_ function, and so may mean a blank. */
  boolean asksForBlanks() {
    return nodes(root)
        .anyMatch(
            node ->
                (node instanceof Literal literal && literal.value() == null)
                    || GIVES_BLANKS.matcher(name(node)).matches());
  }

  boolean quotesBeyondAscii() {
    return nodes(root)
        .anyMatch(
            node ->
                node instanceof Literal literal
                    && literal.dataType() instanceof StringType
                    && !String.valueOf(literal.value()).chars().allMatch(letter -> letter < 0x80));
  }

  /** Whether a resolved expression is known to have a value wherever its columns have one. */
  boolean cannotFail() {
    return cannotFail(root);
  }

  private static boolean cannotFail(Expression node) {
    if (node.foldable()) {
      try {
        return node.eval(null) != null;
      } catch (Exception invalid) { // Spark throws checked exceptions without declaring them.
        return false;
      }
    }
    boolean defined =
        node instanceof Cast cast
            ? Cast.canUpCast(cast.child().dataType(), cast.dataType())
                || cast.child().dataType() instanceof BooleanType
            : node instanceof Attribute
                || node instanceof Predicate
                || ALWAYS_DEFINED.matcher(name(node)).matches();
    return defined && children(node).stream().allMatch(SqlTree::cannotFail);
  }

  /** The node's function or operator, in lower case. */
  static String name(Expression node) {
    return node.prettyName().toLowerCase(Locale.ROOT);
  }

  private static Stream<Expression> nodes(Expression node) {
    return Stream.concat(Stream.of(node), children(node).stream().flatMap(SqlTree::nodes));
  }

  static List<Expression> children(Expression node) {
    // Unlike children(), mapChildren has the same signature in Scala 2.12 and 2.13.
    List<Expression> children = new ArrayList<>();
    node.mapChildren(
        child -> {
          children.add(child);
          return child;
        });
    return children;
  }
}
