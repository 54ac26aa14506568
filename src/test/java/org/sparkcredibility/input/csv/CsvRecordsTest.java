package org.sparkcredibility.input.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.io.ByteArrayInputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.sparkcredibility.input.file.PlainText;

class CsvRecordsTest {

  private static final String PLAIN = "abz019.-";
  private static final String AWKWARD = PLAIN + " ,;\t\"\n\r'é€";

  /** Tables of up to 100 kB, so that records also straddle the end of the scanner's buffer. */
  @Property(tries = 200, seed = "21")
  void readsWhatUnivocityWrote(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 40) int columns,
      @ForAll boolean quoteAll) {
    Random random = new Random(seed);
    char delimiter = ",;\t".charAt(random.nextInt(3));
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator(List.of("\n", "\r\n", "\r").get(random.nextInt(3)));
    settings.setQuoteAllFields(quoteAll);
    settings.setQuoteEscapingEnabled(true);
    settings.setQuotationTriggers('\n', '\r');
    settings.setNormalizeLineEndingsWithinQuotes(false);
    StringWriter text = new StringWriter();
    CsvWriter writer = new CsvWriter(text, settings);
    List<List<String>> written = new ArrayList<>();
    for (int left = random.nextInt(400); left >= 0; left--) {
      String letters = random.nextInt(3) == 0 ? AWKWARD : PLAIN;
      List<String> row = Stream.generate(() -> cell(random, letters)).limit(columns).toList();
      writer.writeRow(row.toArray(String[]::new));
      written.add(row);
    }
    writer.close();

    byte[] bytes = text.toString().getBytes(UTF_8);
    Dialect dialect = new Dialect((byte) delimiter, true, columns, columns, columns, columns);
    List<List<String>> read = new ArrayList<>();
    try (CsvRecords records =
        new CsvRecords(new ByteArrayInputStream(bytes), 0, PlainText.FILE, dialect)) {
      while (records.advance()) {
        assertThat(records.fault()).isNull();
        read.add(records.texts());
      }
      assertThat(records.position()).isEqualTo(bytes.length);
    }
    assertThat(read).isEqualTo(written);
  }

  /** Without white space at its ends, which the scanner trims. */
  private static String cell(Random random, String letters) {
    StringBuilder cell = new StringBuilder();
    random
        .ints(random.nextInt(12), 0, letters.length())
        .forEach(i -> cell.append(letters.charAt(i)));
    return cell.toString().strip();
  }
}
