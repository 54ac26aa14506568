package org.sparkcredibility.output.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.output.Contribution;
import org.sparkcredibility.output.manual.Calculator;
import org.sparkcredibility.output.manual.ManualSql;
import org.sparkcredibility.output.manual.ManualTable;
import org.sparkcredibility.output.manual.RateManual;
import org.sparkcredibility.output.manual.TariffSheet;
import org.sparkcredibility.output.workbook.Sheet;
import org.sparkcredibility.portfolio.validation.TableLayout;
import org.sparkcredibility.run.ResultTable;
import org.sparkcredibility.run.fit.PricedPortfolio;
import org.sparkcredibility.text.Display;

/**
 * The manual of a model with a tariff, in the forms that can be written, and what the report says
 * of them.
 *
 * @param obstacle why there is no SQL and no sheet; null if there are
 */
public record ManualReport(
    @Nullable RateManual manual, Map<String, ResultTable> optionalTables, @Nullable String obstacle)
    implements Contribution {
  private static final String TABLE = "manual";
  public static final Planned PLANNED = new Planned(Set.of(TABLE), ManualReport::of);

  /** The most base rates and relativities in the SQL and the sheets. */
  private static final int MOST_FIGURES = 5_000;

  private static final int SHOWN_SEGMENTS = 25;

  private static ManualReport of(PricedPortfolio priced) {
    TableLayout input = priced.portfolio().layout().input();
    if (!input.keys().levels().isEmpty()) {
      return new ManualReport(
          null,
          Map.of(),
          "in a hierarchy a row without experience pays by its parents' experience");
    }
    RateManual manual = RateManual.of(priced.pricing(), input);
    return new ManualReport(
        manual,
        Map.of(TABLE, ManualTable.of(manual)),
        manual.size() > MOST_FIGURES
            ? "it has %s figures, and the limit is %s"
                .formatted(Display.amount((double) manual.size()), Display.amount(MOST_FIGURES))
            : ManualSql.obstacle(manual).orElse(null));
  }

  @Override
  public Map<String, byte[]> files() {
    return manual == null || obstacle != null
        ? Map.of()
        : Map.of("manual.sql", ManualSql.of(manual).getBytes(UTF_8));
  }

  @Override
  public Map<String, Sheet> sheets() {
    if (manual == null || obstacle != null) {
      return Map.of();
    }
    TariffSheet tariff = new TariffSheet(manual);
    return Map.of(TariffSheet.NAME, tariff, "calculator", new Calculator(manual, tariff));
  }

  @Override
  public String summary() {
    return sentence() + "\n";
  }

  private String sentence() {
    if (manual == null) {
      return "There is no manual: " + obstacle + ".";
    }
    return obstacle == null
        ? "The manual, in manual/ and manual.sql, gives what a row without experience pays."
        : "The manual is in manual/, but not in SQL or as a calculator: " + obstacle + ".";
  }

  @Override
  public List<Section> sections() {
    Section section = Section.of("The manual").say(sentence());
    if (manual != null) {
      Grid grid = Grid.of("segment", "product", "base rate", "status").exact();
      manual.pages().stream()
          .limit(SHOWN_SEGMENTS)
          .forEach(
              page ->
                  page.manual()
                      .products()
                      .forEach(
                          product ->
                              grid.add(
                                  StringUtils.defaultIfEmpty(
                                      manual.keys().label(page.segment()), "all"),
                                  StringUtils.defaultIfEmpty(product.name(), "premium"),
                                  product.baseRate(),
                                  page.status())));
      section
          .show(grid)
          .note(
              "A row pays the sum of the products, each its base rate times the row's relativities. These base rates hold every constant, so they may differ from base_rate in the parameters, which leaves out the balance factor, the collective mean, and any index or trend. The book needs the columns %s, derived ones included."
                  .formatted(Grid.oneLine(String.join(", ", manual.columns()))));
    }
    return List.of(section);
  }
}
