package org.sparkcredibility.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.BinaryOperator;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.parser.CatalystSqlParser;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.sparkcredibility.text.ColumnNames;

/**
 * A place where a condition names a column, as Spark's parser finds it. That parser is no public
 * API, so the integration tests run this class on Spark 3.5 and 4.
 *
 * @param asText whether the column is handed to a function or operator on text
 * @param withNumber whether it is compared or combined with a number
 * @param ordered whether it is compared by size rather than for equality
 * @param quoted the quoted values that it is compared with
 */
record Mention(
    Span span,
    String column,
    boolean asText,
    boolean withNumber,
    boolean ordered,
    Map<Span, String> quoted) {
  private static final Pattern FIRST_NAME = Pattern.compile("`((?:``|[^`])*)`|[^.]*");
  private static final Pattern ON_TEXT = Pattern.compile(".*like.*|regexp|string|concat|md5|sha.?");

  /** A part of the condition, in code points. */
  record Span(int start, int end) {
    static Span of(Expression node) {
      return new Span(
          (Integer) node.origin().startIndex().get(),
          (Integer) node.origin().stopIndex().get() + 1);
    }
  }

  /** Names that are no column are left for Spark to explain or to refuse. */
  static List<Mention> in(String condition, List<String> columns, String jobKey) {
    List<Mention> mentions = new ArrayList<>();
    Expression root = new CatalystSqlParser().parseExpression(condition);
    add(root, root, List.of(), columns, jobKey, mentions);
    return mentions;
  }

  private static void add(
      Expression node,
      Expression parent,
      List<Expression> siblings,
      List<String> columns,
      String jobKey,
      List<Mention> found) {
    if (node instanceof UnresolvedAttribute attribute) {
      var first = FIRST_NAME.matcher(attribute.name()).results().findFirst().orElseThrow();
      String name = first.group(1) == null ? first.group() : first.group(1).replace("``", "`");
      String column = ColumnNames.find(name, columns, jobKey);
      if (column != null && first.end() == attribute.name().length()) {
        found.add(of(Span.of(node), column, parent, siblings));
      }
    }
    // Unlike children(), this has the same signature in Scala 2.12 and 2.13.
    List<Expression> children = new ArrayList<>();
    node.mapChildren(
        child -> {
          children.add(child);
          return child;
        });
    children.forEach(child -> add(child, node, children, columns, jobKey, found));
  }

  private static Mention of(
      Span span, String column, Expression parent, List<Expression> siblings) {
    String operation =
        parent instanceof BinaryOperator operator
            ? operator.symbol()
            : parent.prettyName().toLowerCase(Locale.ROOT);
    boolean direct = parent instanceof BinaryOperator || operation.matches("in|between");
    Map<Span, String> quoted = new HashMap<>();
    boolean withNumber = false;
    for (Expression sibling : siblings) {
      if (sibling instanceof Literal literal && literal.dataType() instanceof StringType) {
        quoted.put(Span.of(literal), String.valueOf(literal.value()));
      }
      withNumber |=
          direct && sibling instanceof Literal && sibling.dataType() instanceof NumericType;
    }
    var function = FunctionRegistry.builtin().lookupFunction(new FunctionIdentifier(operation));
    boolean asText =
        ON_TEXT.matcher(operation).matches()
            || (function.isDefined() && function.get().getGroup().equals("string_funcs"))
            || (parent instanceof Cast cast && cast.dataType() instanceof StringType)
            || (operation.matches("(try_)?to_(date|timestamp).*") && !quoted.isEmpty());
    return new Mention(
        span,
        column,
        asText,
        withNumber,
        operation.matches("[<>]=?|between"),
        direct ? quoted : Map.of());
  }
}
