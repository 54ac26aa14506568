package org.sparkcredibility.output.manual;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.Range;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.manual.LookUp;
import org.sparkcredibility.model.manual.Manual;
import org.sparkcredibility.model.manual.Scale;
import org.sparkcredibility.run.ResultTable;

/** The table {@code manual/}: a row for each base rate and each relativity. */
public final class ManualTable {
  private static final String KIND = "kind";
  private static final String RELATIVITY = "relativity";
  private static final String SECOND = "second_";

  private static final List<Field> FIELDS =
      Stream.of(
              Stream.of("product", "part", "factor", KIND, "level", "group").map(Field::text),
              Field.numbers("from", "to", RELATIVITY, "slope").stream(),
              Stream.of("second_factor", "second_kind", "second_level", "second_group")
                  .map(Field::text),
              Field.numbers("second_from", "second_to").stream(),
              Stream.of(Field.text("condition"), Field.number("weight"), Field.text("status")))
          .flatMap(fields -> fields)
          .toList();

  private ManualTable() {}

  public static ResultTable of(RateManual manual) {
    ResultTable table =
        ResultTable.small(
            manual.keys(),
            FIELDS,
            manual.pages().stream()
                .flatMap(
                    page ->
                        rows(page.manual(), page.status())
                            .map(row -> new ResultTable.SegmentRow(page.segment(), row))));
    // A segment column may well be called product.
    Set<String> taken =
        manual.keys().segments().stream()
            .map(key -> key.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    return new ResultTable(
        table.keys(),
        table.fields().stream()
            .map(
                field ->
                    field.type() != Field.Type.KEY && taken.contains(field.name())
                        ? new Field("manual_" + field.name(), field.type())
                        : field)
            .toList(),
        table.rows());
  }

  /** One segment's rows. */
  public static Stream<TableRow> rows(Manual manual, String status) {
    return manual.products().stream()
        .flatMap(
            product ->
                Stream.concat(
                        Stream.of(
                            row("base-rate")
                                .with(RELATIVITY, product.baseRate())
                                .with("status", status)),
                        product.ratings().stream().flatMap(ManualTable::rows))
                    .map(row -> row.with("product", StringUtils.trimToNull(product.name()))));
  }

  private static Stream<TableRow> rows(Manual.Rating rating) {
    return Stream.of(
            rating.lookUps().stream().flatMap(ManualTable::rows),
            Stream.ofNullable(rating.ceiling()).map(most -> row("ceiling").with("to", most)),
            Stream.ofNullable(rating.fallback())
                .map(fallback -> row("fallback").with(RELATIVITY, fallback)))
        .flatMap(rows -> rows)
        .map(row -> row.with("part", StringUtils.trimToNull(rating.part())));
  }

  private static Stream<TableRow> rows(LookUp lookUp) {
    if (lookUp instanceof LookUp.Relativities table) {
      return rows(table);
    }
    if (lookUp instanceof LookUp.Condition condition) {
      return Stream.concat(
              Stream.of(within(row("condition"), condition.range())),
              condition.factors().stream().flatMap(ManualTable::rows).map(ManualTable::asWeight))
          .map(row -> row.with("condition", condition.name()));
    }
    TableRow named = TableRow.EMPTY.with("factor", lookUp.name());
    return Stream.of(
        lookUp instanceof LookUp.Slope line
            ? within(
                named
                    .with(KIND, "numeric")
                    .with("level", Cell.plain(line.origin()))
                    .with(RELATIVITY, Math.exp(line.slope()))
                    .with("slope", line.slope()),
                line.range())
            : named.with(KIND, "manual-rate"));
  }

  private static Stream<TableRow> rows(LookUp.Relativities table) {
    Scale first = table.scales().get(0);
    Scale second = table.scales().size() == 1 ? null : table.scales().get(1);
    Stream<TableRow> seen =
        IntStream.range(0, table.size())
            .mapToObj(
                at ->
                    place(first, at / table.width(), "")
                        .with(
                            second == null
                                ? TableRow.EMPTY
                                : place(second, at % table.width(), SECOND))
                        .with(RELATIVITY, table.relativities()[at]));
    TableRow unseen =
        row("unseen")
            .with("factor", first.column())
            .with("second_factor", second == null ? null : second.column())
            .with(RELATIVITY, table.unseenIsOne() ? 1.0 : null);
    Stream<TableRow> codes =
        Stream.concat(
            codes(first, "").map(unseen::with),
            second == null ? Stream.of() : codes(second, SECOND).map(unseen::with));
    return Stream.of(seen, codes, Stream.of(unseen)).flatMap(rows -> rows);
  }

  private static Stream<TableRow> codes(Scale scale, String prefix) {
    return scale instanceof Scale.Numbers numbers
        ? numbers.unseen().stream()
            .map(code -> TableRow.EMPTY.with(prefix + "level", Cell.plain(code)))
        : Stream.of();
  }

  private static TableRow place(Scale scale, int place, String prefix) {
    Map<String, Object> cells =
        new HashMap<>(Map.of(prefix + "factor", scale.column(), prefix + KIND, kind(scale, place)));
    if (scale instanceof Scale.Categories categories) {
      cells.put(prefix + "level", categories.levels().get(place));
      if (!categories.groups().get(place).isEmpty()) {
        cells.put(prefix + "group", categories.groups().get(place));
      }
    } else if (scale instanceof Scale.Numbers numbers) {
      Double value = numbers.value(place);
      cells.put(prefix + "level", value == null ? "" : Cell.plain(value));
      int knots = numbers.knots().size();
      if (place < knots && (numbers.curve() || place > 0)) {
        cells.put(prefix + "from", numbers.knots().get(place));
      }
      if (place + 1 < knots) {
        cells.put(prefix + "to", numbers.knots().get(place + 1));
      }
    }
    return new TableRow(cells);
  }

  static String kind(Scale scale, int place) {
    if (scale instanceof Scale.Numbers numbers) {
      return place >= numbers.knots().size() ? "apart" : numbers.curve() ? "knot" : "band";
    }
    return "level";
  }

  /**
   * A condition's figures stand in a column of their own, so that nobody multiplies them into a
   * premium.
   */
  private static TableRow asWeight(TableRow row) {
    Map<String, Object> cells = new HashMap<>(row.values());
    return new TableRow(cells).with("weight", cells.remove(RELATIVITY));
  }

  private static TableRow within(TableRow row, @Nullable Range<Double> range) {
    return range == null
        ? row
        : row.with("from", range.getMinimum()).with("to", range.getMaximum());
  }

  private static TableRow row(String kind) {
    return TableRow.EMPTY.with(KIND, kind);
  }
}
