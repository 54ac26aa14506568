package org.sparkcredibility.output.manual;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.Range;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.Worksheet;
import org.dhatim.fastexcel.reader.CellAddress;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.manual.LookUp;
import org.sparkcredibility.model.manual.Manual;
import org.sparkcredibility.model.manual.Scale;
import org.sparkcredibility.output.workbook.Sheet;
import org.sparkcredibility.output.workbook.SheetText;
import org.sparkcredibility.text.Display;

/**
 * The sheet that shows a manual to a reader, a block for each look-up. The calculator takes its
 * figures from here.
 */
public final class TariffSheet implements Sheet {
  public static final String NAME = "tariff";
  static final String NO_PRICE = "no price";

  /** The columns of a block: a remark, the level or knot, and the first of the relativities. */
  static final int REMARK = 0;

  static final int LEVEL = 1;
  static final int VALUE = 2;

  private final List<Consumer<Worksheet>> cells = new ArrayList<>();

  /** The first row of figures of each product, rating and look-up. */
  private final IdentityHashMap<Object, Integer> rows = new IdentityHashMap<>();

  private int row;
  private int lastColumn = VALUE;

  public TariffSheet(RateManual manual) {
    heading("The tariff", 14);
    text(
        row++,
        REMARK,
        "A row without experience pays the sum of the products. Each is its base rate times the row's relativities.");
    for (RateManual.Page page : manual.pages()) {
      String status = page.manual().products().isEmpty() ? NO_PRICE : page.status();
      String title =
          (manual.keys().label(page.segment())
                  + (status.equals(Price.OK) ? "" : " (" + status + ")"))
              .strip();
      if (!title.isEmpty()) {
        row++;
        heading(title, 14);
      }
      page.manual().products().forEach(this::add);
    }
  }

  /** The row of the first figure of a product, a rating or a look-up. */
  int rowOf(Object owner) {
    return Objects.requireNonNull(rows.get(owner));
  }

  private void add(Manual.Product product) {
    row++;
    heading(StringUtils.defaultIfEmpty(product.name(), "Premium"), 12);
    rows.put(product, row);
    figure("base rate", product.baseRate());
    for (Manual.Rating rating : product.ratings()) {
      String part = rating.part().isEmpty() ? "" : rating.part() + ": ";
      rating.lookUps().forEach(lookUp -> add(lookUp, part));
      if (rating.fallback() != null) {
        rows.put(rating, ++row);
        figure(
            part + "for a level not listed, in place of all its relativities", rating.fallback());
      }
      if (rating.ceiling() != null) {
        text(
            ++row,
            REMARK,
            part
                + "no price if its relativities multiply to more than "
                + Display.of(rating.ceiling()));
        row++;
      }
    }
  }

  private void add(LookUp lookUp, String part) {
    row++;
    heading(part + lookUp.name(), 11);
    if (lookUp instanceof LookUp.Relativities table) {
      add(table);
    } else if (lookUp instanceof LookUp.Slope line) {
      figure("relativity for each unit", Math.exp(line.slope()));
      rows.put(line, row);
      figure("its logarithm", line.slope());
      figure("counted from", line.origin());
      range(line.range());
    } else if (lookUp instanceof LookUp.Condition condition) {
      text(
          row++,
          REMARK,
          "Not in the premium: the fit could estimate a combination only if its weights multiply to within this range.");
      range(condition.range());
      condition.factors().forEach(factor -> add(factor, part + condition.name() + ", weights of "));
    } else {
      text(row++, REMARK, "The manual rate is itself a factor.");
    }
  }

  private void range(@Nullable Range<Double> range) {
    if (range != null) {
      figure("no price below", range.getMinimum());
      figure("no price above", range.getMaximum());
    }
  }

  private void add(LookUp.Relativities table) {
    Scale first = table.scales().get(0);
    if (table.scales().size() == 1) {
      text(row, VALUE, "relativity");
    } else {
      Scale second = table.scales().get(1);
      text(row, LEVEL, second.column());
      for (int place = 0; place < second.size(); place++) {
        text(row, VALUE + place, remark(second, place));
        label(row + 1, VALUE + place, second, place);
      }
      row++;
    }
    text(row, LEVEL, first.column());
    int head = row++;
    int last = VALUE + table.width() - 1;
    cells.add(
        sheet ->
            sheet
                .range(head, REMARK, head, last)
                .style()
                .fillColor("E7ECF2")
                .horizontalAlignment("right")
                .set());
    lastColumn = Math.max(lastColumn, last);
    rows.put(table, row);
    for (int place = 0; place < first.size(); place++, row++) {
      text(row, REMARK, remark(first, place));
      label(row, LEVEL, first, place);
      for (int across = 0; across < table.width(); across++) {
        number(row, VALUE + across, table.relativities()[place * table.width() + across], "0.0000");
      }
    }
    text(row++, REMARK, unseen(table) + ": " + (table.unseenIsOne() ? "1" : NO_PRICE));
  }

  private static String unseen(LookUp.Relativities table) {
    List<String> values = new ArrayList<>();
    for (Scale scale : table.scales()) {
      if (scale instanceof Scale.Numbers numbers) {
        numbers.unseen().forEach(code -> values.add(Cell.plain(code)));
      }
    }
    return "a level or blank not listed"
        + values.stream().map(code -> ", or " + code).collect(Collectors.joining());
  }

  private static String remark(Scale scale, int place) {
    if (scale instanceof Scale.Categories categories) {
      return categories.groups().get(place).isEmpty()
          ? (categories.levels().get(place).isEmpty() ? "a blank" : "")
          : "in " + categories.groups().get(place);
    }
    Scale.Numbers numbers = (Scale.Numbers) scale;
    int knots = numbers.knots().size();
    if (place >= knots) {
      return numbers.value(place) == null ? "a blank" : "exactly";
    }
    if (numbers.curve()) {
      return place == 0 ? "up to" : place == knots - 1 ? "from" : "at";
    }
    return place > 0 ? "from" : "from, or below";
  }

  private void label(int at, int column, Scale scale, int place) {
    if (scale instanceof Scale.Categories categories) {
      text(at, column, categories.levels().get(place));
      cells.add(sheet -> sheet.style(at, column).horizontalAlignment("right").set());
    } else {
      Double value = ((Scale.Numbers) scale).value(place);
      if (value != null) {
        number(at, column, value, "General");
      }
    }
  }

  private void heading(String text, int size) {
    int at = row++;
    text(at, REMARK, text);
    cells.add(sheet -> sheet.style(at, REMARK).bold().fontSize(size).set());
  }

  private void figure(String name, double value) {
    text(row, REMARK, name);
    number(row++, VALUE, value, "General");
  }

  private void text(int at, int column, String text) {
    if (!text.isEmpty()) {
      cells.add(sheet -> SheetText.put(sheet, at, column, text));
    }
  }

  private void number(int at, int column, double value, String format) {
    cells.add(
        sheet -> {
          sheet.value(at, column, value);
          sheet.style(at, column).format(format).set();
        });
  }

  @Override
  public String write(Worksheet sheet) {
    sheet.width(REMARK, 44);
    IntStream.rangeClosed(LEVEL, lastColumn).forEach(column -> sheet.width(column, 16));
    cells.forEach(cell -> cell.accept(sheet));
    return new CellAddress(row, lastColumn).toString();
  }
}
