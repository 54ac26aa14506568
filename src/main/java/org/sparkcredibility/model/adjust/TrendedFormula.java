package org.sparkcredibility.model.adjust;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.Findings;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.RiskProfile;
import org.sparkcredibility.model.time.Period;

/**
 * Carries another formula's premiums on to a later period than the one that it was fitted for.
 *
 * @param rates the places among a price's extras of the rates that its premium is made of
 */
public record TrendedFormula(PremiumFormula inner, double factor, List<Integer> rates)
    implements PremiumFormula {
  public static TrendedFormula of(Method method, PremiumFormula inner, double factor) {
    List<Field> fields = method.premiumFields();
    return new TrendedFormula(
        inner,
        factor,
        IntStream.range(0, fields.size())
            .filter(k -> method.followsTrend(fields.get(k).name()))
            .boxed()
            .toList());
  }

  private Price trended(Price price) {
    @Nullable Object[] extras = price.extras().toArray();
    for (int k : rates) {
      if (k < extras.length && extras[k] instanceof Double rate) {
        extras[k] = rate * factor;
      }
    }
    return price.scaled(factor).withExtras(extras);
  }

  @Override
  public Price price(History history) {
    return trended(inner.price(history));
  }

  @Override
  public Function<RiskProfile, Price> pricesOfRows(History history, @Nullable Period period) {
    return inner.pricesOfRows(history, period).andThen(this::trended);
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    inner.explain(history, sheet);
    explainTrend(inner.price(history), sheet);
  }

  @Override
  public void explainRow(History history, RiskProfile profile, Worksheet sheet) {
    inner.explainRow(history, profile, sheet);
    explainTrend(inner.pricesOfRows(history, null).apply(profile), sheet);
  }

  private void explainTrend(Price price, Worksheet sheet) {
    sheet.multiply(
        "premium, trended on from the period that the fit priced",
        Objects.requireNonNull(price.premium()),
        factor);
  }

  @Override
  public Optional<String> whyUnpriced(History history, @Nullable RiskProfile profile) {
    return inner.whyUnpriced(history, profile);
  }

  @Override
  public void noteUnseen(RiskProfile profile, Findings found) {
    inner.noteUnseen(profile, found);
  }
}
