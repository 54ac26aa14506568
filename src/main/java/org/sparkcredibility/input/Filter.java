package org.sparkcredibility.input;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.AnalysisException;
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
import org.sparkcredibility.input.rows.InputTable;
import org.sparkcredibility.input.rows.Utf8;
import org.sparkcredibility.input.text.ColumnSample;
import org.sparkcredibility.input.text.ColumnSample.Content;
import org.sparkcredibility.model.time.Period;
import org.sparkcredibility.text.CellText;
import org.sparkcredibility.text.ColumnNames;
import org.sparkcredibility.text.Notation;

/**
 * Applies {@code where}. Text counts as the number or time that it spells, and a row on which the
 * condition cannot be decided is kept with a fault, where SQL would drop it without a word.
 */
public final class Filter {
  private static final Pattern UNKNOWN_COLUMN =
      Pattern.compile("(?s)UNRESOLVED_COLUMN.*?name `(.*?)` cannot");
  private static final int SAMPLED_CELLS = 2000;

  private final RawTable table;
  private final SourceSpec spec;
  private final String jobKey;
  private final List<Column> faults = new ArrayList<>();
  private final Map<String, Content> contents = new HashMap<>();
  private final Map<Span, String> replaced =
      new TreeMap<>(Comparator.comparing(Span::start).reversed());
  private Dataset<Row> rows;
  private Column anyBlank = lit(false);

  private Filter(RawTable table, SourceSpec spec) {
    this.table = table;
    this.spec = spec;
    this.jobKey = spec.name() + ".where";
    this.rows = table.rows();
  }

  /** The columns that the job's condition mentions. */
  public static List<String> columns(SourceSpec spec, List<String> names) {
    return explained(
        spec,
        names,
        List.of(),
        where ->
            Mention.in(where, names, spec.name() + ".where").stream()
                .map(Mention::column)
                .toList());
  }

  /** The rows that meet the job's condition, and those with a fault. */
  public static Dataset<Row> apply(RawTable table, SourceSpec spec) {
    Filter filter = new Filter(table, spec);
    return explained(spec, table.names(), filter.rows, filter::apply);
  }

  /**
   * Works on the condition if there is one, and turns Spark's complaints into errors of the job.
   */
  private static <T> T explained(
      SourceSpec spec, List<String> names, T without, Function<String, T> work) {
    try {
      return spec.where().isBlank() ? without : work.apply(spec.where());
    } catch (Exception e) {
      if (!(e instanceof AnalysisException analysis)) {
        throw e;
      }
      Matcher unknown = UNKNOWN_COLUMN.matcher(analysis.getSimpleMessage());
      if (unknown.find()) {
        ColumnNames.resolve(unknown.group(1), names, spec.name() + ".where");
      }
      String gist = analysis.getSimpleMessage().strip().lines().findFirst().orElse("");
      throw new InvalidJobException(
          "%s.where: '%s' is no valid condition. %s".formatted(spec.name(), spec.where(), gist), e);
    }
  }

  private Dataset<Row> apply(String where) {
    if (table.hasFaults()) {
      faults.add(col(InputTable.FAULT));
    }
    Mention.in(where, table.names(), jobKey).forEach(this::prepare);
    StringBuilder sql = new StringBuilder(where);
    replaced.forEach(
        (span, text) ->
            sql.replace(
                where.offsetByCodePoints(0, span.start()),
                where.offsetByCodePoints(0, span.end()),
                text));
    Column holds = expr(sql.toString());
    // This also has Spark check that it is a condition.
    Dataset<Row> plain = rows.where(holds);
    if (faults.isEmpty()) {
      return plain;
    }
    faults.add(
        when(holds.isNull().and(anyBlank.equalTo(false)), jobKey + " is neither true nor false"));
    return rows.withColumn(InputTable.FAULT, coalesce(faults.toArray(Column[]::new)))
        .where(col(InputTable.FAULT).isNotNull().or(holds));
  }

  /** Has the mention refer to a column of the right type, which is added if need be. */
  private void prepare(Mention mention) {
    String name = mention.column();
    Column cell = Columns.named(name);
    Content type = table.type(name) instanceof StringType ? type(mention) : Content.TEXT;
    if (type == Content.TEXT) {
      replaced.put(mention.span(), "`" + name.replace("`", "``") + "`");
      anyBlank = anyBlank.or(cell.isNull());
      requireUtf8(name);
      return;
    }
    Notation notation = table.notation(name, spec);
    UDF1<@Nullable String, @Nullable Double> numbers = text -> number(text, notation);
    Column value =
        type == Content.NUMBERS
            ? udf(numbers, DataTypes.DoubleType).apply(cell)
            : udf(labels(mention, notation), DataTypes.StringType).apply(cell);
    String slot = "_credibility_where_" + faults.size();
    rows = rows.withColumn(slot, value);
    replaced.put(mention.span(), slot);
    anyBlank = anyBlank.or(col(slot).isNull());
    String reason =
        "' in %s is no %s, which %s needs"
            .formatted(name, type == Content.NUMBERS ? "number" : "period", jobKey);
    faults.add(
        when(col(slot).isNull().and(Columns.isFilled(cell)), concat(lit("'"), cell, lit(reason))));
  }

  /**
   * Stored text in another encoding would quietly fail to equal 'Zürich'. The check keeps Spark
   * from skipping files, so a condition in ASCII, which is spelled alike in all of them, goes
   * without.
   */
  private void requireUtf8(String name) {
    if (table.table() instanceof InputTable.Typed
        && table.type(name) instanceof StringType
        && !spec.where().chars().allMatch(letter -> letter < 0x80)) {
      UDF1<byte @Nullable [], @Nullable String> fault =
          text -> text == null || Utf8.isValid(text, 0, text.length) ? null : Utf8.fault(name);
      faults.add(
          udf(fault, DataTypes.StringType).apply(Columns.named(name).cast(DataTypes.BinaryType)));
    }
  }

  /**
   * The column's content decides, unless the condition asks for the text as written or for a
   * number.
   */
  private Content type(Mention mention) {
    if (mention.asText() || mention.withNumber()) {
      return mention.asText() ? Content.TEXT : Content.NUMBERS;
    }
    String name = mention.column();
    Collection<String> quoted = mention.quoted().values();
    boolean equality = !mention.ordered() && !quoted.isEmpty();
    boolean withTimes =
        quoted.stream().allMatch(text -> ColumnSample.time(text, Notation.AUTO) != null);
    if (spec.isNumber(name) || !equality || (withTimes && !spec.isLabel(name))) {
      Content content =
          spec.isNumber(name) ? Content.NUMBERS : contents.computeIfAbsent(name, this::content);
      boolean withNumbers = quoted.stream().allMatch(text -> text.matches("-?\\d+(\\.\\d+)?"));
      return content == Content.NUMBERS && !withNumbers ? Content.TEXT : content;
    }
    return Content.TEXT;
  }

  private Content content(String name) {
    ColumnSample sample = new ColumnSample();
    rows.select(Columns.named(name))
        .as(Encoders.STRING())
        .javaRDD()
        .mapPartitions(Decoding::guarded)
        .filter(text -> text != null && !CellText.isMissing(text))
        .take(SAMPLED_CELLS)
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
    String compares = jobKey + " compares " + mention.column();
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
