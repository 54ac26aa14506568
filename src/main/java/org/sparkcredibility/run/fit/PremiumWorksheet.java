package org.sparkcredibility.run.fit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.model.FactorRows;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.portfolio.validation.Layout;
import org.sparkcredibility.text.Display;

/**
 * The working of a contract's premium, from each period's losses on. The report and {@code explain}
 * both show it.
 */
public final class PremiumWorksheet {
  private PremiumWorksheet() {}

  /** Whether single claims, if there are any, tell which period they belong to. */
  public static boolean knowsPeriods(Layout layout) {
    return layout.claims() == null || layout.claimsHavePeriods();
  }

  /** The worksheet of a contract, whose history is as the method sees it. */
  public static Worksheet of(History history, Pricing.Rates rates, boolean byPeriod) {
    Worksheet sheet = new Worksheet(byPeriod);
    if (history.observations() == 0) {
      sheet.say("The contract has no experience.");
    } else if (history.hasTotalsOnly()) {
      sheet.add(
          "own mean = losses / volume = %s / %s = %s"
              .formatted(
                  Display.of(history.volume() * history.mean()),
                  Display.of(history.volume()),
                  Display.of(history.mean())));
    } else {
      experience(history, sheet);
    }
    Price price = rates.price(history);
    PremiumFormula formula = rates.formula();
    if (formula == null || price.premium() == null) {
      sheet.say(
          whyNone(
              "premium",
              price.status(),
              formula == null ? Optional.empty() : formula.whyUnpriced(history, null)));
    } else if (history.observations() > 0) {
      formula.explain(history, sheet);
    } else {
      FactorRows rows = history.rows();
      formula.explainRow(
          history, rows.count() == 0 ? RiskProfile.NONE : rows.profile(rows.count() - 1), sheet);
    }
    return sheet;
  }

  /** The sentence for a premium or a rate that is missing. */
  public static String whyNone(String what, String status, Optional<String> reason) {
    return "There is no %s: the status is %s%s."
        .formatted(what, status, reason.map(text -> ", because " + text).orElse(""));
  }

  private static void experience(History history, Worksheet sheet) {
    IntToDoubleFunction trend = i -> history.measure(Role.TREND, i, 1);
    IntToDoubleFunction loss = i -> history.volume(i) * history.ratio(i);
    Map<String, IntToDoubleFunction> factors = new LinkedHashMap<>();
    if (IntStream.range(0, history.observations())
        .anyMatch(i -> history.development(i) != history.pooledDevelopment(i))) {
      sheet.say(
          "The contract develops by a pattern of its own: each link ratio is the pooled one, moved toward the contract's by its credibility. The pooled development is shown for comparison.");
      factors.put("pooled development", history::pooledDevelopment);
    }
    factors.put("development", history::development);
    factors.put("on-level", i -> history.development(i) / history.unscaled(i));
    factors.put("trend", trend);
    factors
        .values()
        .removeIf(
            factor ->
                IntStream.range(0, history.observations())
                    .allMatch(i -> Math.abs(factor.applyAsDouble(i) - 1) < 1e-12));
    if (factors.isEmpty()) {
      sheet.say("The experience. The ratio of all periods together is the contract's own mean.");
      sheet.periods(history, "volume", "losses");
      return;
    }
    List<Worksheet.Figures> columns = new ArrayList<>();
    columns.add(Worksheet.Figures.summed("volume", i -> history.volume(i) * history.unscaled(i)));
    columns.add(
        Worksheet.Figures.summed("losses", i -> loss.applyAsDouble(i) / trend.applyAsDouble(i)));
    factors.forEach((name, factor) -> columns.add(Worksheet.Figures.single(name, factor)));
    columns.add(Worksheet.Figures.summed("adjusted volume", history::volume));
    columns.add(Worksheet.Figures.summed("adjusted losses", loss));
    columns.add(Worksheet.Figures.averaged("ratio", history::ratio, history::volume));
    sheet.say(
        "The experience. A volume is multiplied by its on-level factor and divided by its development, and a loss is multiplied by its trend. The ratio of all periods together is the contract's own mean.");
    sheet.periods(history, columns);
  }
}
