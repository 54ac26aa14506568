package org.sparkcredibility.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.TestSpark;
import org.sparkcredibility.text.Notation;

class FilterTest extends SourceFixture {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          x > 9                                     | 1
          x <= 1000                                 | 01
          x between 2.4 and 3 and K in ('01', '1')  | 01
          k = '1'                                   | 1
          k = 1                                     | 01 1
          x > `a.b`                                 | 1
          substr(k, 1, 1) = '0'                     | 01
          t < '2025-01-01'                          | 01
          t >= date '2025-01-01' or t = '1 Jan 1990'| 1
          year(t) = 2024                            | 01
          float(x) > 500                            | 1
          sqrt(x) * `a.b` < 20                      | 01
          x > '50'                                  | 1
          coalesce(x, 0) > 500                      | 1
          date_add(t, 5) > '2025-02-01'             | 1
          t like '%.2024'                           | 01
          right(t, 4) = '2025'                      | 1
          '😀' <> k and '1.1.2025' > t               | 01
          to_date(t, 'dd.MM.yyyy') > '2025-01-01'   | 1
          """)
  void whereComparesWhatTheTextMeans(String condition, String keys) throws IOException {
    where = condition;
    assertThat(csv("k;t;x;a.b\n01;31.12.2024;2,5;10\n1;01.02.2025;1.000,5;9\n"))
        .map(row -> row.split(" ", -1)[0])
        .containsExactly(keys.split(" ", -1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          2024Q1     | t <= '2024-12-31'
          2024-03-31 | t >= '2024Q1'
          2020-01    | t >= '2020-01-01'
          31.03.2019 | t >= '2020'
          """)
  void whereComparesOnlyTimesOfOneKind(String period, String condition) {
    where = condition;
    assertThatThrownBy(() -> csv("k,t,x\na," + period + ",1\n"))
        .hasMessageContaining("Compare a date with a date");
  }

  @Test
  void whereDropsNoRowThatItCannotRead() throws IOException {
    where = "y <= 2025";
    assertThat(csv("k,t,x,y\na,1,1,2O25\nb,1,1,2026\nc,1,1,2026,0\n"))
        .containsExactly(
            "!'2O25' in y is no number, which input.where needs",
            "!has 5 fields where the header has 4");
    where = "yy <= 2025";
    assertThatThrownBy(() -> read("data.csv")).hasMessageContainingAll("input.where", "mean 'y'");
    for (String wrong : List.of("y <=", "y + 1", "nofunction(y)")) {
      where = wrong;
      assertThatThrownBy(() -> read("data.csv")).isInstanceOf(InvalidJobException.class);
    }
  }

  @Test
  void textInATypedSourceIsTypedByItsContentToo() {
    TestSpark.session()
        .sql(
            "select * from values ('a', 1, 1, '2.000,5'), ('b', 1, 1, '300,00'), ('c', 1, 1, 'NA') as v(k, t, x, y)")
        .write()
        .parquet(folder + "/in");
    notation = new Notation(Notation.DecimalMark.COMMA, Notation.DateOrder.AUTO);
    where = "float(y) > 500";
    assertThat(read("in")).containsExactly("a 1 1");
  }

  @Test
  void aQuotedValueFindsACodeAmongNumbers() throws IOException {
    where = "y <> 'X'";
    assertThat(csv("k,t,x,y\na,1,1,1\nb,1,1,2\nc,1,1,X\n")).containsExactly("a 1 1.0", "b 1 1.0");
  }

  @Test
  void aCurrencyPassesThroughAFilterAndAWideLayout() throws IOException {
    write("in/a.csv", "k;x1\na;1,5 €\n");
    write("in/b.csv", "k,x1\nb,$2.5\n");
    columns = List.of(KEY);
    wide = new Wide(null, "x*", null, Wide.By.PERIOD);
    where = "x1 > 1";
    assertThat(dataset(Sources.open(TestSpark.session(), spec("in"))).collectAsList())
        .map(row -> row.<String>getAs(Wide.VALUE))
        .containsExactly("1.5 €", "2.5 $");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
    false | to_date(d, 'dd.MM.yyyy') >= date'2020-01-01' | !input.where fails for d = 2021-03-01
    true  | to_date(d, 'dd.MM.yyyy') >= date'2020-01-01' | !input.where fails for d = 2021-03-01
    false | 6 / n < 4                                    | !input.where fails for n = 0
    false | ln(n) > 0                                    | !input.where is neither true nor false for n = 0
    false | try_divide(6, n) < 4                         |
    """)
  void aTypedRowOnWhichWhereFailsIsInvalid(boolean ansi, String condition, String fault) {
    SparkSession session = TestSpark.session().newSession();
    session.conf().set("spark.sql.ansi.enabled", ansi);
    session
        .sql(
            "select * from values ('kept', 1, 1, '01.03.2021', 2), ('left', 1, 1, '01.03.2019', 1), ('blank', 1, 1, null, null), ('bad', 1, 1, '2021-03-01', 0) as v(k, t, x, d, n)")
        .createOrReplaceTempView("rows");
    where = condition;
    assertThat(show(Sources.open(session, spec("table", "rows"))))
        .containsExactlyElementsOf(
            Stream.concat(Stream.of("kept 1 1"), Stream.ofNullable(fault)).toList());
  }

  @Test
  void aConditionThatCannotFailStaysAPlainFilter() {
    TestSpark.session()
        .sql("select 'a' k, 1 t, 1 x, true flag, date'2024-01-01' d")
        .createOrReplaceTempView("plain");
    where =
        "t between 0 and 2.5 and k in ('a', 'b') and not k like 'z%' and flag and d >= '2020-01-01' and year(d) < 2030";
    assertThat(dataset(Sources.open(TestSpark.session(), spec("table", "plain"))).columns())
        .containsExactly("k", "t", "x");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
    paid + `case reserve`            | false
    paid + try_count + `null`        | false
    if(line = 'null case', paid, 0)  | false
    if(a is null, 0, a) + reserve    | false
    case when a > 0 then a end       | true
    NULLIF(a, 0)                     | true
    if(a > 0, a, null)               | true
    try_cast(a as int)               | true
    1 + try_divide(a, b)             | true
    """)
  void onlyTheTreeSaysWhetherABlankIsMeant(String sql, boolean meant) {
    assertThat(SqlTree.parse(sql).asksForBlanks()).isEqualTo(meant);
  }
}
