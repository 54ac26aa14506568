package org.sparkcredibility.model.method.powermean;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.sparkcredibility.model.History;

/** Section 3 of Ammeter (1980), term by term and in its letters. */
final class PrintedFormula {
  private final List<History> contracts;
  private final double alpha;
  private final double level;
  private final double v;
  private final double w;
  private final double c;

  PrintedFormula(List<History> contracts, double alpha) {
    this.contracts = contracts;
    this.alpha = alpha;
    double total = sum(History::volume);
    double n = sum(History::observations) - 1;
    double bigM = sum(j -> j.volume() / total * Math.pow(j.mean(), alpha));
    double m = sum(j -> j.volume() / total * t(j));
    double pi = sum(j -> j.volume() / total * (1 - j.volume() / total)) / n;
    double k =
        sum(j -> (1 / n - j.volume() / (total * (j.observations() - 1))) * squares(j))
            / (pi * total);
    level = bigM / m;
    v =
        sum(j -> j.volume() / (j.observations() - 1) * (squares(j) - j.volume() * t(j) * t(j)))
            / total;
    w =
        Math.max(
            (sum(j -> Math.pow(j.volume() / total * t(j), 2) / (j.observations() - 1)) - m * m / n)
                    / pi
                + k,
            0);
    c =
        (sum(
                        j ->
                            Math.pow(j.volume() / total, 2)
                                / (j.observations() - 1)
                                * Math.pow(j.mean(), alpha)
                                * t(j))
                    - m * bigM / n)
                / pi
            + k;
  }

  double premium(History k) {
    double collective = sum(j -> gamma(j) * t(j)) / sum(this::gamma);
    return Math.pow((level - gamma(k)) * collective + gamma(k) * t(k), 1 / alpha);
  }

  private double gamma(History j) {
    return c / (w + v / j.volume());
  }

  private double t(History j) {
    return IntStream.range(0, j.observations())
        .mapToDouble(i -> Math.pow(j.volume(i), alpha) / j.volume() * Math.pow(j.ratio(i), alpha))
        .sum();
  }

  private double squares(History j) {
    return IntStream.range(0, j.observations())
        .mapToDouble(i -> Math.pow(j.volume(i), 2 * alpha - 1) * Math.pow(j.ratio(i), 2 * alpha))
        .sum();
  }

  private double sum(ToDoubleFunction<History> term) {
    return contracts.stream().mapToDouble(term).sum();
  }
}
