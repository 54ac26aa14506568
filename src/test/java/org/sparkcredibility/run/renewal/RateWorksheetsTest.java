package org.sparkcredibility.run.renewal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.codehaus.janino.ExpressionEvaluator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.Worksheet;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Price;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.codec.BookRow;
import org.sparkcredibility.run.Worked;
import org.sparkcredibility.run.WorkedList;
import org.sparkcredibility.run.fit.InMemoryFit;
import org.sparkcredibility.run.fit.PremiumWorksheet;
import org.sparkcredibility.text.Display;

/** A worksheet's own figures must lead to the rate that is charged, whatever the method. */
class RateWorksheetsTest {
  private static final String JOB =
"""
input.columns { contract = contract, period = period, volume = volume }
claims.columns { period = period, amount = amount }
renewal {
  columns { volume = volume, current-rate = pays }
  loading = 1.3, max-increase = 0.1, max-decrease = 0.1, minimum-premium = 900
}
""";
  private static final String BOOK =
      "contract,period,volume,pays 1,6,10,150 1,7,200, 2,6,1, 3,6,10,900 999,6,100, 4,6,500,";
  private static final String TARIFF = "tariff { factors = [use], numeric = [age] }";

  static Stream<String> models() {
    return Stream.of(
        "model {}",
        "model.method = trimmed-claims, renewal { min-factor = 0.98, max-factor = 1.02 }",
        "model { method = trimmed-ratios, "
            + TARIFF
            + " }, adjust { trend = 0.05, development { 5 = 1.4 }, on-level { 1 = 1.1 } }",
        "model { method = evolutionary, tariff { curves = [age], credible = [use], variance-power = 1.5 } }",
        "model { index.method = trend, method = limited-translation }, input.segments = use",
        "model { method = hierarchical, hierarchy.levels = [use] }",
        "model.method = regression, renewal { loading = manual, expense = 12 }",
        "model.parts { f.count = true, s { per = f, up-to = 9000, spread = true } }, renewal.expense = manual",
        "model.parts.all { up-to = 9000, spread = true, manual-rate = manual }",
        "model.method = power-mean",
        "model.method = frequency-severity",
        "model.method = limited-fluctuation, input.columns.manual-rate = manual",
        "model { method = minimax, minimax.box { mean = [200, 400], within = [1e6, 9e6], between = [1e3, 9e3] } }",
        "model.parts { frequency { count = true, within = poisson, %s }, severity { per = frequency, up-to = 25000, tariff.factors = [use] }, excess { above = 25000, known.between-variance = 0 } }"
            .formatted(TARIFF),
        "model.parts { own { up-to = 9000, method = table, table { from = [0, 50], credibility = [0.2, 0.6] } }, rest { above = 9000 } }");
  }

  /** Adds rating factors and a manual rate to rows that start with a contract and a period. */
  private static String withFactors(String rows) {
    String[] lines = rows.split("\\s+", 0);
    return lines[0]
        + ",use,age,manual "
        + Stream.of(lines)
            .skip(1)
            .map(
                line -> {
                  int[] key =
                      Stream.of(line.split(",", 3)).limit(2).mapToInt(Integer::parseInt).toArray();
                  return "%s,%d,%d,%d"
                      .formatted(line, key[0] % 3, (key[0] + key[1]) % 7, 200 + key[0]);
                })
            .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @MethodSource("models")
  void theWorksheetAndAQuoteBothGiveTheRate(String model) throws Exception {
    InMemoryFit fit =
        InMemoryFit.of(
            withFactors(InMemoryFit.example("large-claims-exposure.csv")),
            InMemoryFit.example("large-claims.csv"),
            JOB + model);
    RenewalRules rules = RenewalRules.read(fit.rows().job().under("renewal"));
    Map<Segment, Integer> places = new HashMap<>();
    Map<Segment, OffBalance> factors = new HashMap<>();
    fit.fitted().segments().forEach(own -> places.put(own.segment(), 0));
    places.keySet().forEach(segment -> factors.put(segment, OffBalance.of(1.07)));
    Quoting quoting = new Quoting(fit.stored().pricing(), null, places, rules);
    List<BookRow> book = fit.book(withFactors(BOOK));
    Quotes quotes = (Quotes) quoting.open().apply(book);
    RateSetting setting = new RateSetting(null, rules, List.of(OffBalance.of(1.07)));
    List<Worked> worked =
        ((WorkedList) new RateWorksheets(quoting, factors, () -> key -> true).open().apply(book))
            .all("row");
    assertThat(worked).hasSize(6);
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < book.size(); row++) {
      History history = book.get(row).history();
      lines.addAll(arithmetic(PremiumWorksheet.of(fit.seen(history), fit.rates(history), true)));
      lines.addAll(arithmetic(worked.get(row).sheet()));
      double rate = setting.rate(quotes, row);
      assertThat(lines.get(lines.size() - 1))
          .matches("rate(, held at .*)? = " + Pattern.quote(Display.of(rate)));
      assertThat(
              worked.get(row).steps().stream()
                  .mapToDouble(step -> step.factor() == null ? step.amount() : step.factor())
                  .reduce(1, (one, other) -> one * other))
          .isCloseTo(rate, withinPercentage(1e-7));
      Function<Price, double[]> figures =
          price ->
              Stream.of(
                      price.premium(),
                      price.credibility(),
                      price.tariffRate(),
                      price.experienceFactor())
                  .filter(Objects::nonNull)
                  .mapToDouble(figure -> figure)
                  .toArray();
      InMemoryFit.near(
          figures.apply(fit.stored().quoted(book.get(row))),
          figures.apply(fit.renewed(book.get(row))));
    }
    requireSound(String.join("\n", lines));
  }

  private static List<String> arithmetic(Worksheet sheet) {
    return sheet.parts().stream()
        .flatMap(
            part ->
                part instanceof Section.Arithmetic steps ? steps.lines().stream() : Stream.empty())
        .toList();
  }

  /** Has a Java compiler work out every "= figures = result" of a text. */
  private static void requireSound(String text) throws Exception {
    List<MatchResult> steps =
        Pattern.compile("(?m)= ([-+×/()\\d. ]+) = (-?[\\d.]+)$")
            .matcher(text.replaceAll(" \\([a-z][^()]*\\)", ""))
            .results()
            .toList();
    ExpressionEvaluator all = new ExpressionEvaluator();
    all.cook(
        steps.stream()
            .map(step -> step.group(1).replace('×', '*').replaceAll("[\\d.]+", "$0D"))
            .collect(Collectors.joining(", ", "java.util.Arrays.asList(new Object[] {", "})")));
    List<?> computed = (List<?>) all.evaluate(new Object[0]);
    assertThat(steps).hasSizeGreaterThan(20);
    for (int i = 0; i < steps.size(); i++) {
      assertThat((Double) computed.get(i))
          .as(steps.get(i).group())
          .isCloseTo(Double.parseDouble(steps.get(i).group(2)), withinPercentage(0.01));
    }
  }
}
