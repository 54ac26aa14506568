package org.sparkcredibility.model.method.minimax;

import java.util.List;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.Field;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.PremiumFormula;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.text.Display;

/** Charges each contract by the game's minimax rule for its volume. */
record GameFormula(Game game, RuleSchedule rules) implements PremiumFormula {
  static final List<Field> FIGURES =
      List.of(Minimax.WORST_CASE, Field.number("per_claim"), Field.number("constant"));

  @Override
  public Price price(History history) {
    Rule rule = rules.at(history.volume());
    double worstCase = game.worstCase(rule, history.volume());
    return Price.of(rule.a(), premium(rule, history))
        .withStandardError(Math.sqrt(worstCase))
        .withFigures(FIGURES, worstCase, rule.b(), rule.d());
  }

  @Override
  public void explain(History history, Worksheet sheet) {
    Rule rule = rules.at(history.volume());
    String volume = Display.of(history.volume());
    String claims =
        game.form() == Rule.Form.AD
            ? ""
            : " + %s × %d / %s".formatted(Display.of(rule.b()), history.claims().count(), volume);
    sheet.add(
        "the minimax rule for a volume of %s has a = %s, b = %s and d = %s"
            .formatted(volume, Display.of(rule.a()), Display.of(rule.b()), Display.of(rule.d())),
        "premium = %s × %s%s + %s = %s"
            .formatted(
                Display.of(rule.a()),
                Display.of(history.mean()),
                claims,
                Display.of(rule.d()),
                Display.of(premium(rule, history))));
  }

  private static double premium(Rule rule, History history) {
    return history.volume() == 0
        ? rule.d()
        : rule.premium(history.mean(), history.claims().count() / history.volume());
  }
}
