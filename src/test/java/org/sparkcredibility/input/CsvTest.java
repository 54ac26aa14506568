package org.sparkcredibility.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.TestSpark;
import org.sparkcredibility.input.file.Listing;
import org.sparkcredibility.input.text.UntypedFiles;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.Notation.DateOrder;
import org.sparkcredibility.text.Notation.DecimalMark;

class CsvTest extends SourceFixture {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "k,t,x\n01,1,1234.5\nNA,2,7",
        "sep=;\r\nReport, final;;\r\n;;\r\n X ;K;T\r\n1.234,5;01;1\r\n\r\n;;\r\n7;NA;2\r\n",
        "k|t|x|\r 01 |1|1'234.50|\rNA|2|$7|\r(2 rows affected)\r",
        "\"k\", \"t\", \"x\", note\n\"01\", 1, \"1,234.5\", \"a,\n\"\"b\"\"\"\nNA, 2, 7\n",
        "k\tt\tx\n01\t1\t1 234,5\nNA\t2\t7\nGrand Total\t\t1 241,5\n\nSource: our books\n"
      })
  void dialectsGiveTheSameRows(String text) throws IOException {
    assertThat(csv(text)).containsExactly("01 1 1234.5", "NA 2 7.0");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM", "windows-1252"})
  void encodingsAreDetected(String charset) throws IOException {
    write("a [1].txt", "k,t,x\nZürich,1,€5\n".getBytes(charset));
    assertThat(read("a [1].txt")).containsExactly("Zürich 1 5.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "windows-1252"})
  void theFirstLetterBeyondAsciiShowsTheEncodingAlsoAtTheVeryEnd(String charset)
      throws IOException {
    write(
        "a.csv",
        ("t,x,k\n" + ("1,1," + "a".repeat(1000) + "\n").repeat(1500) + "1,5,Zoë")
            .getBytes(charset));
    assertThat(read("a.csv")).endsWith("Zoë 1 5.0");
    assertThat(warnings)
        .filteredOn(warning -> warning.contains("Windows-1252"))
        .hasSize(charset.equals("UTF-8") ? 0 : 1);
  }

  @Test
  void aStatedEncodingDecides() throws IOException {
    write("a.csv", "k,t,x\nŁódź,1,5\n".getBytes("windows-1250"));
    encoding = "windows-1250";
    assertThat(read("a.csv")).containsExactly("Łódź 1 5.0");
    encoding = "UTF-8";
    assertThat(read("a.csv")).containsExactly("!is not in the file's encoding; set input.encoding");
  }

  @Test
  void aMalformedRowIsReportedAndSparesItsNeighbours() throws IOException {
    assertThat(csv("k,t,x\na,1,1,234\nb,1\n\"c,1,2\nd,1,2\ne\",1,2\n\"f\\\"g\",1,2\n\"h,1,2"))
        .containsExactly(
            "!has 4 fields where the header has 3",
            "!has 2 fields where the header has 3",
            "!has a broken quote",
            "d 1 2.0",
            "e\" 1 2.0",
            "f\"g 1 2.0",
            "!has a broken quote");
    assertThat(csv("k,t,x,note\na,1,1,234,\nb,1,2,\nc,1,2,\n")).first().asString().startsWith("!");
  }

  @Test
  void theFileDecidesItsNotation() throws IOException {
    assertThat(csv("k,t,x\na,03/04/2025,1.234\na,13/04/2025,2\n"))
        .containsExactly("a 2025-04-03 1.234", "a 2025-04-13 2.0");
    assertThat(csv("k;t;x;other\na;1;1.234;0,5\n")).containsExactly("a 1 1234.0");
    assertThatThrownBy(() -> csv("k;t;x\na;1;1.234\n")).hasMessageContaining("input.decimal-mark");
    assertThatThrownBy(() -> csv("k;t;x;as of\na;1;12.500;12.2025\n"))
        .hasMessageContaining("input.decimal-mark");
    notation = new Notation(DecimalMark.COMMA, DateOrder.MDY);
    assertThat(csv("k;t;x\na;03/04/2025;1.234\n")).containsExactly("a 2025-03-04 1234.0");
  }

  @Test
  void thousandsAreNotTakenForDecimalsOnTheWordOfAnotherColumn() throws IOException {
    String padded = "k;t;x;other\n" + "a;1;6,007;0,5\n".repeat(9) + "a;1;4,490;0,5\n";
    assertThat(csv(padded + "a;1;1;0,5\n")).contains("a 1 6.007", "a 1 4.49");
    String whole = padded + "a;1;740;0,5\n";
    assertThatThrownBy(() -> csv(whole)).hasMessageContainingAll("6,007", "input.decimal-mark");
    assertThatThrownBy(() -> csv(whole.replace(',', '.').replace(';', ',')))
        .hasMessageContainingAll("6.007", "input.decimal-mark");
    assertThat(csv(whole.replace("4,490", "4,491"))).contains("a 1 6.007", "a 1 740.0");
    assertThat(csv(whole.replace("6,", "6.").replace("4,", "4."))).contains("a 1 6007.0");
  }

  @Test
  void aContradictionBeyondTheSampleIsNotMisread() {
    String text = "k,t,x\n" + ("a".repeat(1000) + ",1,1.234\n").repeat(600) + "b,1,\"1,5\"\n";
    assertThatThrownBy(() -> csv(text)).isInstanceOf(InvalidJobException.class);
  }

  @Test
  void totalsAreLeftOutButAContractOfThatNameIsNot() throws IOException {
    String rows = "k,t,x\na,1,2\na,2,3\nb,1,4\n";
    assertThat(csv(rows + "Total,1,6\nTotal,2,3\nTotal,,9\n")).hasSize(3);
    assertThat(warnings).singleElement().asString().contains("Left out 3", "Total,1,6");
    assertThat(csv(rows + "Total,1,5\n")).hasSize(4);
    columns = List.of(KEY, NUMBER);
    assertThat(csv(rows + "Total,,9\n")).hasSize(3);
    assertThat(csv(rows + "Total,,1\n")).hasSize(4);
    assertThat(csv(rows + "Total Energies,,50\n")).hasSize(4);
    assertThat(csv(rows + "Total,,9\nc,1,1\nTotal,,10\n")).hasSize(5);
    assertThat(warnings).singleElement().asString().contains("Total,,10");
    assertThat(csv(rows + "All,,9\n")).hasSize(3);
    assertThat(csv(rows + "Total,,9\nAverage,,3\n")).hasSize(3);
    assertThat(csv(rows + "Total Energies,,50\nTotal,,59\n")).hasSize(4);
  }

  @Test
  void aTotalInALargePackedFileIsNotPriced() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("k,t,x,note\n");
    byte[] noise = new byte[5000];
    for (int i = 0; i < 1000; i++) {
      random.nextBytes(noise);
      text.append("a,1,1,").append(HexFormat.of().formatHex(noise)).append('\n');
    }
    write("data.gz", gzip(text + "Total,1,1000,\n"));
    assertThat(read("data.gz")).hasSize(1001).last().asString().startsWith("!looks like a total");
  }

  @Test
  void aStrayByteSpoilsOnlyItsRow() throws IOException {
    byte[] text = "k,t,x\nZürich,1,1\nZürich?,2,1\n".getBytes(UTF_8);
    text[text.length - 6] = (byte) 0xE9;
    write("data.csv", text);
    assertThat(read("data.csv"))
        .containsExactly("Zürich 1 1.0", "!is not in the file's encoding; set input.encoding");
  }

  @Test
  void theFilesOfAFolderAreReadByNameEachInItsDialect() throws IOException {
    write("in/k=01/a.csv", "t,x\n04/13/2025,1.5\n04/03/2025,1.234\n");
    write("in/k=1/b.csv.gz", gzip("X;T\n1,5;13/04/2025\n1.234;04/03/2025\n"));
    write("in/k=1/part-0.csv", "t,x\n");
    write("in/_SUCCESS", "");
    assertThat(read("in"))
        .containsExactly(
            "01 2025-04-13 1.5", "01 2025-04-03 1.234", "1 2025-04-13 1.5", "1 2025-03-04 1234.0");
    assertThat(read("in/*/*.gz")).hasSize(2);
    write("in/k=2/c.csv", "t,y\n1,2\n");
    assertThatThrownBy(() -> read("in")).hasMessageContainingAll("c.csv", "'x'");
  }

  @Test
  void wideTablesAreUnpivotedByPeriod() throws IOException {
    columns = List.of(KEY);
    wide = new Wide("r.*", null, "w.*", Wide.By.PERIOD);
    assertThat(csv("k;r.1;R.02;r.total;w.2;w.1\na;0,5;;9;;1.000\n"))
        .containsExactly("a 1 0.5 1000.0", "a 2 null null");
    assertThatThrownBy(() -> csv("k,r.1,r.2,w.1\na,1,1,1\n")).hasMessageContaining("'r.2'");
    wide = new Wide(null, "*", null, Wide.By.PERIOD);
    assertThat(csv("k,2024,2025\na,NA,5\nb,1,2,3\n"))
        .containsExactly(
            "a 2024 NaN null", "a 2025 5.0 1.0", "!has 4 fields where the header has 3");
    assertThatThrownBy(() -> csv("k,name,2025\na,1,1\n")).hasMessageContaining("'name'");
    assertThatThrownBy(() -> csv("k,2024,2025,2024-2025\na,1,1,2\n"))
        .hasMessageContaining("'2024-2025'");
    assertThat(csv("k,2011/12,2012/13\na,1,2\n")).hasSize(2);
  }

  @Test
  void otherOptionsGoToSparksReader() throws IOException {
    options = Map.of("sep", "::", "comment", "#");
    assertThat(csv("k::t::x::y\n#c\na::1::2::3\nb::1::2::3::4\n"))
        .containsExactly("a 1 2.0", "!is malformed: b::1::2::3::4");
  }

  @Test
  void badFilesAreRefusedByName() throws IOException {
    assertThatThrownBy(() -> read("absent.csv"))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("absent.csv");
    assertThatThrownBy(() -> csv("xx,k,t\n1,a,1\n"))
        .isInstanceOf(InvalidJobException.class)
        .hasMessageContaining("mean 'xx'");
    assertThatThrownBy(() -> csv("k,t,x,x\na,1,1,2\n")).hasMessageContaining("ambiguous");
    for (String text : List.of("", "\n\n", "k,t,x\n,,\n", "x".repeat(3 << 20))) {
      assertThatThrownBy(() -> csv(text))
          .isInstanceOf(InvalidDataException.class)
          .hasMessageContaining("data.csv");
    }
    write("cut.gz", Arrays.copyOf(gzip("k,t,x\na,1,1\n"), 20));
    assertThatThrownBy(() -> read("cut.gz")).isInstanceOf(InvalidDataException.class);
  }

  private Dataset<Row> inTasksOf(int bytes) throws IOException {
    SourceSpec spec = spec("data.csv");
    var context = new ReadContext(spec, new Configuration(false), new TreeSet<>());
    return new UntypedFiles(Listing.of(spec.path(), context), false, context)
        .read(TestSpark.session(), bytes)
        .rows();
  }

  @Test
  void splitsGiveEveryRowOnceDespiteQuotedLineBreaks() throws IOException {
    Random random = new Random(1);
    List<String> breaks = List.of("", "\nb", "\r\n\nb\"c", "\n1,2,3\nb", ",\n");
    List<String> keys = new ArrayList<>();
    StringBuilder text = new StringBuilder("k,t,x\n");
    for (int i = 0; i < 2000; i++) {
      keys.add(i + breaks.get(random.nextInt(breaks.size())) + "z");
      text.append('"').append(keys.get(i).replace("\"", "\"\"")).append("\",1,2\r\n");
    }
    write("data.csv", text.toString());
    Dataset<Row> rows = inTasksOf(997);
    assertThat(rows.javaRDD().getNumPartitions()).isGreaterThan(30);
    assertThat(rows.collectAsList()).map(row -> row.getString(0)).isEqualTo(keys);
  }

  @Test
  void aSplitInsideQuotedRowsIsNoticed() throws IOException {
    write("data.csv", "k,t,x\n\"a\n" + "b,1,2\n".repeat(200) + "\",1,2\nc,1,2\n");
    assertThatThrownBy(() -> inTasksOf(700).collectAsList()).hasMessageContaining("multiLine");
    options = Map.of("multiLine", "true");
    assertThat(inTasksOf(700).count()).isEqualTo(2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\"k\" \"t\" \"x\"\n\"1\" \"a b\" 1 1.5\n\"3\" \"c\" 2 NA\n",
        "\"k\"\t\"t\"\t\"x\"\n\"first\"\t\"a b\"\t1\t1.5\n\"second\"\t\"c\"\t2\tNA\n",
        "k\tt\tx\n1\ta b\t1\t1.5\n2\tc\t2\tNA\n",
        "\"k\" \"t\" \"x\"\n\"a b\" 1 1.5\n\"c\" 2 NA\n"
      })
  void tablesFromRAreReadWithOrWithoutRowNames(String text) throws IOException {
    assertThat(csv(text)).containsExactly("a b 1 1.5", "c 2 NaN");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "k,t,x\n1,1,1,5\n2,1,2,5\n",
        "k;t;x\n1;1;1;5\n1;2;2;5\n",
        "k;t;x\na;1;1;5\nb;2;2;5\n"
      })
  void anotherFieldTooManyIsNotTakenForRowNames(String text) throws IOException {
    assertThat(csv(text)).containsOnly("!has 4 fields where the header has 3");
  }
}
