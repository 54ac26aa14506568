package org.sparkcredibility.model.wrapper.parts;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.FactorRows;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.text.Display;

/** Writes the working of one contract's premium in parts. */
record PartsWorking(PartsFormula<?> formula, History history, Worksheet sheet) {

  void ofContract() {
    Plan plan = formula.plan();
    Price price = formula.price(history);
    FactorRows rows = history.rows();
    RiskProfile last = rows.count() == 0 ? RiskProfile.NONE : rows.profile(rows.count() - 1);
    Price ofLast = formula.pricesOfRows(history, null).apply(last);
    for (int i = 0; i < plan.parts.size(); i++) {
      Part part = plan.parts.get(i);
      PremiumFormula own = formula.formulas().list().get(i);
      History seen = plan.view(i, history.observed());
      Double premium = seen.observations() == 0 ? null : own.price(seen).premium();
      sheet.say("The part %s rates %s.".formatted(part.name(), part.describe()));
      if (premium != null) {
        sheet.periods(
            seen,
            part.hasOtherVolume() ? "claims" : "volume",
            plan.isCount(i) || part.count() ? "claims" : "losses");
        own.explain(seen, sheet.calling(part.name()));
      }
      if (premium == null || !isSame(premium, unloaded(i, ofLast))) {
        // A part that is per another has not seen the rows without claims.
        if (premium != null) {
          sheet.say("With the rating factors of the contract's last row:");
        }
        ofPart(i, last, ofLast);
      }
      load(i, ofLast);
    }
    sheet.say("The parts together:");
    sum(ofLast);
    if (!isSame(
        Objects.requireNonNull(price.premium()), Objects.requireNonNull(ofLast.premium()))) {
      meanOfLatestRows(price);
    }
  }

  private void meanOfLatestRows(Price price) {
    FactorRows rows = history.rows();
    int first = history.firstLatestRow();
    Function<RiskProfile, Price> prices = formula.pricesOfRows(history, null);
    sheet.say(
        "That is for the last row. The latest rows have different rating factors, and the contract's premium is their mean.");
    sheet.rows(
        rows.count() - first,
        List.of(
            Worksheet.Figures.summed("volume", row -> rows.volume(first + row)),
            Worksheet.Figures.averaged(
                "premium",
                row -> Objects.requireNonNull(prices.apply(rows.profile(first + row)).premium()),
                row -> rows.volume(first + row))));
    sheet.add("premium = " + Display.of(Objects.requireNonNull(price.premium())));
  }

  void ofRow(RiskProfile profile) {
    Price price = formula.pricesOfRows(history, null).apply(profile);
    for (int i = 0; i < formula.plan().parts.size(); i++) {
      ofPart(i, profile, price);
      load(i, price);
    }
    sum(price);
  }

  private void ofPart(int part, RiskProfile profile, Price whole) {
    Worksheet named = sheet.calling(formula.plan().parts.get(part).name());
    PremiumFormula own = formula.formulas().list().get(part);
    History seen = formula.plan().view(part, history.observed());
    RiskProfile row = formula.profileOf(part, profile);
    double premium = unloaded(part, whole);
    if (own.pricesOfRows(seen, null).apply(row).premium() != null) {
      own.explainRow(seen, row, named);
    } else if (Double.isNaN(premium)) {
      named.add("premium has no figure, and needs none beside a factor of 0");
    } else {
      named.add(
          "premium = %s, the segment's mean, because its tariff saw no claim with these rating factors"
              .formatted(Display.of(premium)));
    }
  }

  private double unloaded(int part, Price whole) {
    return formula.premiumOf(part, whole) / formula.loads().get(part);
  }

  private void load(int part, Price whole) {
    Part own = formula.plan().parts.get(part);
    if (own.spread() && !Double.isNaN(unloaded(part, whole))) {
      sheet
          .calling(own.name())
          .multiply(
              "premium, loaded for the losses above the cap",
              unloaded(part, whole),
              formula.loads().get(part));
    }
  }

  private void sum(Price price) {
    Plan plan = formula.plan();
    IntFunction<String> figure =
        part ->
            Double.isNaN(formula.premiumOf(part, price))
                ? "0"
                : Display.of(formula.premiumOf(part, price));
    sheet.add(
        "premium = %s = %s = %s"
            .formatted(
                Stream.of(plan.products).map(plan::name).collect(Collectors.joining(" + ")),
                Stream.of(plan.products)
                    .map(factors -> Plan.spell(factors, figure))
                    .collect(Collectors.joining(" + ")),
                Display.of(Objects.requireNonNull(price.premium()))));
  }

  private static boolean isSame(double one, double other) {
    return Math.abs(one - other) <= 1e-9 * Math.abs(one);
  }
}
