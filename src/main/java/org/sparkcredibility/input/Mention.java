package org.sparkcredibility.input;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.spark.sql.catalyst.FunctionIdentifier;
import org.apache.spark.sql.catalyst.analysis.FunctionRegistry;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.BinaryOperator;
import org.apache.spark.sql.catalyst.expressions.Cast;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;

/**
 * A place in a {@link SqlTree} where an expression names a column.
 *
 * @param column as it is written
 * @param isResult whether its value may become the expression's unchanged, as through coalesce
 * @param asText whether the column is handed to a function or operator on text
 * @param withNumber whether it is compared or combined with a number
 * @param ordered whether it is compared by size rather than for equality
 * @param quoted the quoted values that it is compared with
 */
record Mention(
    Span span,
    String column,
    boolean isResult,
    boolean asText,
    boolean withNumber,
    boolean ordered,
    Map<Span, String> quoted) {
  private static final Pattern FIRST_NAME = Pattern.compile("`((?:``|[^`])*)`|[^.]*");
  private static final Pattern ON_TEXT = Pattern.compile(".*like.*|regexp|string|concat|md5|sha.?");

  private static final Pattern CHOICE = Pattern.compile("coalesce|nvl|ifnull|nullif|if|casewhen");

  /** A part of the expression, in code points. */
  record Span(int start, int end) {
    static Span of(Expression node) {
      return new Span(
          (Integer) node.origin().startIndex().get(),
          (Integer) node.origin().stopIndex().get() + 1);
    }
  }

  static List<Mention> in(Expression root) {
    List<Mention> mentions = new ArrayList<>();
    add(root, root, List.of(), true, mentions);
    return mentions;
  }

  private static void add(
      Expression node,
      Expression parent,
      List<Expression> siblings,
      boolean isResult,
      List<Mention> found) {
    if (node instanceof UnresolvedAttribute attribute) {
      var first = FIRST_NAME.matcher(attribute.name()).results().findFirst().orElseThrow();
      String name = first.group(1) == null ? first.group() : first.group(1).replace("``", "`");
      if (first.end() == attribute.name().length()) {
        found.add(of(Span.of(node), name, isResult, parent, siblings));
      }
    }
    List<Expression> children = SqlTree.children(node);
    boolean chooses = isResult && CHOICE.matcher(SqlTree.name(node)).matches();
    children.forEach(child -> add(child, node, children, chooses, found));
  }

  private static Mention of(
      Span span, String column, boolean isResult, Expression parent, List<Expression> siblings) {
    String operation =
        parent instanceof BinaryOperator operator ? operator.symbol() : SqlTree.name(parent);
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
        isResult,
        asText,
        withNumber,
        operation.matches("[<>]=?|between"),
        direct ? quoted : Map.of());
  }
}
