package org.sparkcredibility.run.backtest;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.Period;

/** Prices every contract as another formula prices new business. */
record WithoutExperience(PremiumFormula formula) implements PremiumFormula {
  @Override
  public Price price(History history) {
    return formula.price(History.empty(history.contract()));
  }

  @Override
  public Function<RiskProfile, Price> pricesOfRows(History history, @Nullable Period period) {
    return formula.pricesOfRows(History.empty(history.contract()), period);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    sheet.add("premium = that of new business");
  }
}
