package org.sparkcredibility.numerics;

import static org.sparkcredibility.model.Examples.close;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantilesTest {

  /** R: {@code qchisq(c(0.025, 0.999), d); qt(0.975, d)}. */
  @ParameterizedTest
  @CsvSource({
    "1, 0.00098206911717526, 10.827566170663, 12.706204736175",
    "7, 1.6898691806774, 24.321886347857, 2.3646242515928",
    "1e5, 99125.373300647, 101387.69553253, 1.9599877075346",
    "100001, 99126.368918038, 101388.70244247, 1.9599877072974",
    "2e8, 199960802.61465, 200061810.34586, 1.9599639964014"
  })
  void chiSquaredAndStudentAgreeWithR(double degrees, double low, double high, double t) {
    close(Quantiles.chiSquared(degrees, 0.025), low, 1e-7);
    close(Quantiles.chiSquared(degrees, 0.999), high, 1e-7);
    close(Quantiles.student(degrees, 0.95), t, 1e-7);
  }

  /** R: {@code qbeta(p, a / 2, b / 2) / qbeta(1 - p, b / 2, a / 2) * b / a}, as qf approximates. */
  @ParameterizedTest
  @CsvSource({
    "1, 1, 0.0015437125086741, 647.78901147785",
    "4, 55, 0.11947866545702, 3.0288097516293",
    "4, 2e8, 0.12110463881312, 2.7858217591484",
    "2e7, 3, 0.32091033943238, 13.902065060634",
    "1e5, 9e5, 0.99078600169201, 1.0092647480432",
    "100001, 9e5, 0.99078604307927, 1.0092647062771",
    "2e7, 1.8e8, 0.999346805541, 1.0006534482075"
  })
  void fisherAgreesWithR(double above, double below, double low, double high) {
    close(Quantiles.fisher(above, below, 0.025), low, 1e-7);
    close(Quantiles.fisher(above, below, 0.975), high, 1e-7);
  }
}
