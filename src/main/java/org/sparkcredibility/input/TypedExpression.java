package org.sparkcredibility.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.Mention.Span;
import org.sparkcredibility.input.rows.Columns;
import org.sparkcredibility.input.rows.Decoding;
import org.sparkcredibility.input.rows.Utf8;
import org.sparkcredibility.input.text.ColumnSample;
import org.sparkcredibility.input.text.ColumnSample.Content;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.platform.SparkJobs;
import org.sparkcredibility.text.CellText;
import org.sparkcredibility.text.Notation;

/** An expression in which text counts as the number or time that it spells. */
final class TypedExpression {
  private static final int SAMPLED_CELLS = 2000;

  /**
   * A column that an expression may mention.
   *
   * @param field its name among the rows
   * @param origin rows that have it, from which its content is judged
   */
  record Operand(String name, String field, Notation notation, Dataset<Row> origin) {
    Column cell() {
      return Columns.named(field);
    }

    boolean isText() {
      return origin.schema().apply(field).dataType() instanceof StringType;
    }
  }

  private final RowExpression expression;
  private final SourceSpec spec;
  private final Map<String, Content> contents;
  private final Map<Span, String> replaced =
      new TreeMap<>(Comparator.comparing(Span::start).reversed());

  /** The rows with a further column for each mention that needs another type. */
  Dataset<Row> rows;

  /** For each check, a column that is null or says why the row is invalid. */
  final List<Column> faults = new ArrayList<>();

  final List<Column> blanks = new ArrayList<>();
  boolean readsNumbers;

  /** {@code contents} remembers each field's sampled content, across expressions. */
  TypedExpression(
      RowExpression expression, Dataset<Row> rows, SourceSpec spec, Map<String, Content> contents) {
    this.expression = expression;
    this.rows = rows;
    this.spec = spec;
    this.contents = contents;
  }

  /** The expression on {@link #rows}, once every mention is prepared. */
  Column column() {
    String written = expression.sql();
    StringBuilder sql = new StringBuilder(written);
    replaced.forEach(
        (span, text) ->
            sql.replace(
                written.offsetByCodePoints(0, span.start()),
                written.offsetByCodePoints(0, span.end()),
                text));
    return expr(sql.toString());
  }

  /** A name for one more column of {@link #rows}. */
  String nextField() {
    return "_credibility_" + rows.columns().length;
  }

  Column anyBlank() {
    return blanks.stream().reduce(lit(false), Column::or);
  }

  /** Has the mention refer to a column of the right type, unless it is to stay as it is written. */
  void prepare(Mention mention, Operand operand, boolean asWritten) {
    Column cell = operand.cell();
    Content type = operand.isText() && !asWritten ? type(mention, operand) : Content.TEXT;
    if (type == Content.TEXT) {
      replaced.put(mention.span(), "`" + operand.field().replace("`", "``") + "`");
      blanks.add(cell.isNull());
      return;
    }
    Notation notation = operand.notation();
    UDF1<@Nullable String, @Nullable Double> numbers = text -> number(text, notation);
    Column value =
        type == Content.NUMBERS
            ? udf(numbers, DataTypes.DoubleType).apply(cell)
            : udf(labels(mention, notation), DataTypes.StringType).apply(cell);
    String slot = nextField();
    rows = rows.withColumn(slot, value);
    replaced.put(mention.span(), slot);
    blanks.add(col(slot).isNull());
    readsNumbers |= type == Content.NUMBERS;
    String reason =
        "' in %s is no %s, which %s needs"
            .formatted(
                operand.name(), type == Content.NUMBERS ? "number" : "period", expression.key());
    faults.add(
        when(col(slot).isNull().and(Columns.isFilled(cell)), concat(lit("'"), cell, lit(reason))));
  }

  /**
   * Adds a fault for stored text that is not UTF-8, which would quietly fail to equal 'Zürich'. The
   * check keeps Spark from skipping files, so an expression that quotes only ASCII goes without.
   */
  void requireUtf8(Operand operand) {
    String name = operand.name();
    if (operand.isText() && expression.tree().quotesBeyondAscii()) {
      UDF1<byte @Nullable [], @Nullable String> fault =
          text -> text == null || Utf8.isValid(text, 0, text.length) ? null : Utf8.fault(name);
      faults.add(udf(fault, DataTypes.StringType).apply(operand.cell().cast(DataTypes.BinaryType)));
    }
  }

  /** The type of a text column: its content, unless the expression asks for text or a number. */
  private Content type(Mention mention, Operand operand) {
    if (mention.asText() || mention.withNumber()) {
      return mention.asText() ? Content.TEXT : Content.NUMBERS;
    }
    String name = operand.name();
    Collection<String> quoted = mention.quoted().values();
    boolean equality = !mention.ordered() && !quoted.isEmpty();
    boolean withTimes =
        quoted.stream().allMatch(text -> ColumnSample.time(text, Notation.AUTO) != null);
    if (spec.isNumber(name) || !equality || (withTimes && !spec.isLabel(name))) {
      Content content =
          spec.isNumber(name)
              ? Content.NUMBERS
              : contents.computeIfAbsent(operand.field(), field -> content(operand));
      boolean withNumbers = quoted.stream().allMatch(text -> text.matches("-?\\d+(\\.\\d+)?"));
      return content == Content.NUMBERS && !withNumbers ? Content.TEXT : content;
    }
    return Content.TEXT;
  }

  private static Content content(Operand operand) {
    ColumnSample sample = new ColumnSample();
    Dataset<String> cells = operand.origin().select(operand.cell()).as(Encoders.STRING());
    SparkJobs.run(
            cells.sparkSession(),
            "sample " + operand.name(),
            () ->
                cells
                    .javaRDD()
                    .mapPartitions(Decoding::guarded)
                    .filter(text -> text != null && !CellText.isMissing(text))
                    .take(SAMPLED_CELLS))
        .forEach(text -> sample.add(CellText.trim(text), false));
    return sample.content();
  }

  private static @Nullable Double number(@Nullable String text, Notation notation) {
    double number = text == null ? Double.NaN : ColumnSample.number(text, notation);
    return Double.isNaN(number) ? null : number;
  }

  /**
   * Respells the cells and the quoted values as labels, which sort in time order if they are of one
   * kind.
   */
  private UDF1<@Nullable String, @Nullable String> labels(Mention mention, Notation notation) {
    String compares = expression.key() + " compares " + mention.column();
    List<Period> bounds = new ArrayList<>();
    for (var quoted : mention.quoted().entrySet()) {
      Period bound = time(quoted.getValue(), notation);
      if (bound == null) {
        throw unlike(compares, quoted.getValue());
      }
      bounds.add(bound);
      replaced.put(quoted.getKey(), "'" + bound.label() + "'");
    }
    return text -> {
      Period period = time(text, notation);
      for (Period bound : bounds) {
        if (period != null && bound.kind() != period.kind()) {
          throw unlike(compares + " = " + text, bound.label());
        }
      }
      return period == null ? null : period.label();
    };
  }

  private static InvalidJobException unlike(String compares, String bound) {
    return new InvalidJobException(
        "%s with '%s'. Compare a date with a date, a month with a month and a quarter with a quarter."
            .formatted(compares, bound));
  }

  private static @Nullable Period time(@Nullable String text, Notation notation) {
    Period period = text == null ? null : ColumnSample.time(text, notation);
    if (period != null && period.kind() == Period.Kind.AMBIGUOUS_DATE) {
      throw new InvalidJobException(
          "The date '%s' may start with the day or the month. Set %s.date-order to dmy or mdy."
              .formatted(text, notation.source()));
    }
    return period;
  }
}
