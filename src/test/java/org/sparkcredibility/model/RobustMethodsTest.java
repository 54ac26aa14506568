package org.sparkcredibility.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.compoundPoisson;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;
import static org.sparkcredibility.model.Examples.unitVolumes;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.SerializationUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.run.fit.Methods;
import org.sparkcredibility.text.Display;

/** What Bühlmann-Straub and the methods built on it must all do. */
class RobustMethodsTest {
  private static final String GAME =
      """
      method = minimax
      minimax.counts = [{ set = moments, mean = [1.5, 2.5], second-moment = 7, family = poisson }]
      minimax.sizes = [{ set = moments, mean = [1, 2], second-moment = 4, within = 3 }]
      """;

  static Stream<String> models() {
    return Stream.of(
        "method = buhlmann-straub",
        "intervals.method = jackknife",
        "method = frequency-severity",
        "method = minimax",
        "method = limited-translation",
        "method = bounded-influence",
        "method = power-mean",
        "method = power-mean, power-mean.form = ammeter",
        GAME,
        GAME + "minimax.rule = abd");
  }

  private static List<History> portfolio(Method method) {
    return method.needs().claims() == Needs.Detail.ALL
        ? Examples.withClaims(1, 200)
        : compoundPoisson(1, 200);
  }

  @ParameterizedTest
  @MethodSource("models")
  void aTariffIsStoredAsPlainJsonAndExplainsItsPremiums(String model)
      throws JsonProcessingException {
    Method method = method(model);
    List<History> contracts = portfolio(method);
    PremiumFormula formula = InMemory.fit(method, contracts).formula();
    ObjectMapper json = new ObjectMapper();
    assertThat(
            json.<Object>readValue(
                json.writeValueAsString(formula), json.constructType(method.formulaType())))
        .isEqualTo(formula);
    assertThat(SerializationUtils.clone(formula)).isEqualTo(formula);
    assertThat(SerializationUtils.clone(method)).isEqualTo(method);
    for (History each : contracts) {
      Price price = formula.price(each);
      if (price.premium() != null) {
        assertThat(InMemory.arithmetic(formula, each))
            .last()
            .asString()
            .matches("premium = .* = " + Display.of(price.premium()));
      }
      assertThat(price.figures().values()).hasSameSizeAs(method.presentation().priceColumns());
    }
    assertThat(formula.price(Examples.NO_EXPERIENCE).credibility()).isZero();
  }

  @ParameterizedTest
  @MethodSource("models")
  void aContractWithoutExperiencePaysTheCollectiveMean(String model) {
    Solution solution = fit(model, portfolio(method(model)));
    close(premium(solution, Examples.NO_EXPERIENCE), parameter(solution, "collective_mean"), 1e-14);
  }

  @ParameterizedTest
  @MethodSource("models")
  void aPortfolioWithoutLossesGivesOnlyFiniteNumbers(String model) {
    List<History> contracts = IntStream.range(0, 50).mapToObj(j -> unitVolumes(j, 0, 0)).toList();
    Solution solution = fit(model, contracts);
    Price price = solution.formula().price(contracts.get(0));
    assertThat(price.premium()).isNotNegative();
    assertThat(solution + " " + price).doesNotContain("NaN", "Infinity");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "method = limited-translation, contamination = 1e-200",
        "method = bounded-influence, contamination = 1e-200",
        "method = power-mean, power-mean.alpha = 1",
        "method = power-mean, power-mean.alpha = 0.9999999999"
      })
  void eachBecomesBuhlmannStraubInItsLimit(String model) {
    for (int seed = 0; seed < 10; seed++) {
      List<History> contracts = compoundPoisson(seed, 100);
      Solution limit = fit(model, contracts);
      Solution plain = fit("", contracts);
      contracts.forEach(each -> close(premium(limit, each), premium(plain, each), 1e-8));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "method = minmax | Did you mean 'minimax'",
        "between = quadratc | Did you mean 'quadratic'",
        "known.within-variance = -1 | model.known.within-variance",
        "intervals.level = 95 | model.intervals.level",
        "intervals.joint = maybe | true or false",
        "method = limited-translation, contamination = 1 | model.contamination",
        "method = bounded-influence, contamination = 0 | above 0 and below 1",
        "method = power-mean, power-mean.alpha = 0 | model.power-mean.alpha",
        "method = power-mean, within = poisson | not Poisson",
        "method = minimax, minimax.box.mean = [2, 1] | empty",
        "method = minimax, minimax.box.within = [-1, 1] | model.minimax.box.within",
        "method = minimax, minimax.box.mean = [1, 2], known.collective-mean = 1 | only one",
        "method = minimax, minimax.sizes = [] | model.minimax.counts"
      })
  void aBadSettingIsNamed(String model, String words) {
    assertThatThrownBy(() -> method(model))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining(words);
  }

  @Test
  void aSettingWithoutEffectIsLeftUnread() {
    Settings settings =
        new Settings(Map.of("between", "reml", "known.between-variance", 1, "contamination", 0.1));
    Methods.create("buhlmann-straub", settings);
    assertThat(settings.ignored()).containsExactly("between", "contamination");
  }
}
