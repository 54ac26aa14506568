package org.sparkcredibility.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.text.Notation.DateOrder;
import org.sparkcredibility.text.Notation.DecimalMark;

class NumberParserTest {
  private static final Notation IN_DOUBT =
      new Notation(DecimalMark.AUTO, DateOrder.AUTO, true, "claims");

  private static double parse(String text, Notation notation) {
    return NumberParser.parse(text.getBytes(UTF_8), notation);
  }

  private static Notation with(DecimalMark mark) {
    return new Notation(mark, DateOrder.AUTO);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1.234        | AUTO  | 1.234
          1,234.5      | AUTO  | 1234.5
          1,234,567    | AUTO  | 1234567
          12,34,567.5  | AUTO  | 1234567.5
          1'234.50     | AUTO  | 1234.5
          CHF 1’234.-  | AUTO  | 1234
          1 234        | AUTO  | 1234
          $1,738.00    | AUTO  | 1738
          ($1,200.50)  | AUTO  | -1200.5
          -$5          | AUTO  | -5
          123-         | AUTO  | -123
          −7           | AUTO  | -7
          +7           | AUTO  | 7
          .5           | AUTO  | 0.5
          1.1%         | AUTO  | 0.011
          1.5E-3       | AUTO  | 0.0015
          1,234        | POINT | 1234
          1,234        | COMMA | 1.234
          1.234        | COMMA | 1234
          1.234,56 €   | COMMA | 1234.56
          12,5 %       | COMMA | 0.125
          1,5E+03      | COMMA | 1500
          """)
  void readsTheUsualSpellings(String text, DecimalMark mark, double expected) {
    assertThat(parse(text, with(mark))).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " ", "NA", "n/a", "NULL", "\\N"})
  void aBlankIsNaN(String text) {
    assertThat(parse(text, Notation.AUTO)).isNaN();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "twelve",
        "NaN",
        "Infinity",
        "1e999",
        "-",
        ",",
        "1.2.3",
        "12 34",
        "5k",
        "1d",
        "0x10",
        "(-5)",
        "--5",
        "(5",
        "1-2",
        "2025-03-31",
        "<5",
        "1,5",
        "0,123",
        "1,23.4"
      })
  void refusesWhatIsNoNumber(String text) {
    assertThatThrownBy(() -> parse(text, with(DecimalMark.POINT)))
        .isInstanceOf(IllegalArgumentException.class);
  }

  @Test
  void anAmbiguousNumberNamesTheSetting() {
    assertThatThrownBy(() -> parse("1,234", Notation.AUTO))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("input.decimal-mark");
    assertThatThrownBy(() -> parse("1.234", IN_DOUBT)).hasMessageContaining("claims.decimal-mark");
    assertThat(parse("0.234", IN_DOUBT)).isEqualTo(0.234);
    assertThat(parse("1,5", IN_DOUBT)).isEqualTo(1.5);
  }

  @Test
  void aDecimalCommaStopsAJobThatOnlyAssumedPoints() {
    assertThatThrownBy(() -> parse("1,5", Notation.AUTO)).isInstanceOf(InvalidJobException.class);
  }

  @Property(seed = "5", tries = 3000)
  void roundsAsTheJdkDoes(@ForAll long bits, @ForAll byte shift, @ForAll byte scale) {
    String text = BigDecimal.valueOf(bits >> (shift & 63), scale & 31).toPlainString();
    assertThat(parse(text, Notation.AUTO)).isEqualTo(Double.parseDouble(text));
    assertThat(parse(text.replace('.', ','), with(DecimalMark.COMMA)))
        .isEqualTo(Double.parseDouble(text));
  }

  @Test
  void decimalsBesideATieAreRoundedAsJavaRoundsThem() {
    Random random = new Random(3);
    for (int i = 0; i < 100_000; i++) {
      double near = Math.scalb(1 + random.nextDouble(), random.nextInt(80) - 15);
      BigDecimal tie = new BigDecimal(near).add(new BigDecimal(Math.ulp(near) / 2));
      String text = tie.round(new MathContext(15 + random.nextInt(6))).toPlainString();
      assertThat(
              NumberParser.parse(
                  text.getBytes(UTF_8), new Notation(DecimalMark.POINT, DateOrder.AUTO)))
          .as(text)
          .isEqualTo(Double.parseDouble(text));
    }
  }
}
