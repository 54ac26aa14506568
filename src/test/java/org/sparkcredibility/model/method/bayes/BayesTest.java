package org.sparkcredibility.model.method.bayes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.sparkcredibility.model.Examples.NO_EXPERIENCE;
import static org.sparkcredibility.model.Examples.close;
import static org.sparkcredibility.model.Examples.fit;
import static org.sparkcredibility.model.Examples.method;
import static org.sparkcredibility.model.Examples.parameter;
import static org.sparkcredibility.model.Examples.premium;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.job.Settings;
import org.sparkcredibility.model.Actuar;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.InMemory;
import org.sparkcredibility.model.Solution;
import org.sparkcredibility.run.solve.Problems;

class BayesTest {
  private static String model(String prior) {
    return "method = bayes, bayes { likelihood = " + prior + " }";
  }

  /** The last two figures are the prior mean and variance of the risk premium, by hand. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "poisson | shape = 3, rate = 2 | 1.5 | 0.75",
        "exponential | shape = 3, scale = 0.5 | 1 | 1",
        "gamma | shape = 3, rate = 2, shape-lik = 1.5 | 1.5 | 2.25",
        "normal | mean = 2, sd = 1.5, sd-lik = 2 | 2 | 2.25",
        "bernoulli | shape1 = 2, shape2 = 3 | 0.4 | 0.04",
        "binomial | shape1 = 2, shape2 = 3, size = 6 | 2.4 | 1.44",
        "geometric | shape1 = 4, shape2 = 3 | 1 | 1",
        "negative-binomial | shape1 = 4, shape2 = 3, size = 2.5 | 2.5 | 6.25",
        "pareto | shape = 3, rate = 2, min = 0.5 | 1.5 |"
      })
  void agreesWithActuarAndGivesThePriorWithoutData(
      String likelihood, String prior, double mean, Double variance) {
    double[] ratios =
        likelihood.equals("bernoulli")
            ? new double[] {1, 0, 0, 1, 1}
            : new double[] {5, 3, 2, 1, 1};
    History contract = InMemory.history(1, new double[] {1, 1, 1, 1, 1}, ratios);
    Solution solution = fit(model(likelihood + ", " + prior), List.of(contract));
    close(premium(solution, contract), Actuar.expected(likelihood)[0], 1e-10);
    close(premium(solution, NO_EXPERIENCE), mean, 1e-12);
    if (variance != null) {
      close(parameter(solution, "between_variance"), variance, 1e-12);
    }

    Config job =
        ConfigFactory.parseString(
            "solve { problem = bayes, bayes { likelihood = %s, %s, observations = %s } }"
                .formatted(likelihood, prior, Arrays.toString(ratios)));
    List<List<Object>> rows =
        Problems.solve(Settings.of(job.root(), String::valueOf)).get(0).rows();
    close((Double) rows.get(0).get(3), mean, 1e-12);
    close((Double) rows.get(5).get(3), Actuar.expected(likelihood)[0], 1e-10);
  }

  @Test
  void aVolumeCountsAsSoManyDraws() {
    History contract = InMemory.history(1, new double[] {2.5, 0.5}, new double[] {0.8, 2});
    close(
        premium(fit(model("poisson, shape = 3, rate = 2"), List.of(contract)), contract),
        (3 + 3) / (2 + 3.0),
        1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "poisson, shape = 3, rate = 2 | 0.5 | whole number",
        "geometric, shape1 = 3, shape2 = 2 | -1 | negative count",
        "bernoulli, shape1 = 3, shape2 = 2 | 2 | more successes",
        "gamma, shape = 3, rate = 2, shape-lik = 2 | 0 | not above 0",
        "pareto, shape = 3, rate = 2, min = 1 | 0.5 | below the minimum"
      })
  void dataOutsideTheSupportIsCountedAndShown(String prior, double ratio, String why) {
    History bad = InMemory.history(7, new double[] {1, 1, 1}, new double[] {1, ratio, ratio});
    assertThatThrownBy(() -> fit(model(prior), List.of(bad)))
        .isInstanceOf(InvalidDataException.class)
        .hasMessageContainingAll("2 observations", why, "contract = 7, period 2");
    assertThat(fit(model(prior), List.of()).formula().price(bad).premium()).isNull();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "null | model.bayes.likelihood",
        "poisson, shape = 3 | model.bayes.rate",
        "poisson, shape = 3, rate = 1, scale = 1 | not both",
        "exponential, shape = 1, rate = 1 | above 1"
      })
  void badPriorsAreNamed(String prior, String message) {
    assertThatThrownBy(() -> method(model(prior)))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining(message);
  }
}
