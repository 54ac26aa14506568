package org.sparkcredibility.output;

import static org.apache.spark.sql.functions.regexp_replace;
import static org.apache.spark.sql.functions.when;

import com.univocity.parsers.csv.CsvWriter;
import com.univocity.parsers.csv.CsvWriterSettings;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.portfolio.validation.KeyColumn;

/** A CSV file as in RFC 4180, with a header. No text in it is a formula to a spreadsheet. */
final class CsvTableWriter implements PartWriter.Format {
  /** Text that a spreadsheet would evaluate. Digits and punctuation after a sign call nothing. */
  private static final Pattern FORMULA =
      Pattern.compile("\\A(?![-+][\\d.,]*(?:[eE][-+]?\\d+)?\\z)(?:[\\t\\r]|\\s*[-+=@])");

  /** The setting that names the zone in which timestamps are shown. */
  static final String TIME_ZONE = "spark.sql.session.timeZone";

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSSSS[XXXXX]", Locale.ROOT);

  private final CsvWriter writer;
  private final DataType[] types;
  private final ZoneId zone;

  CsvTableWriter(OutputStream out, StructType schema, Configuration hadoop) {
    types = Stream.of(schema.fields()).map(StructField::dataType).toArray(DataType[]::new);
    zone = DateTimeUtils.getZoneId(hadoop.get(TIME_ZONE, "UTC"));
    CsvWriterSettings settings = new CsvWriterSettings();
    settings.trimValues(false);
    settings.setEmptyValue("\"\"");
    settings.setQuoteEscapingEnabled(true);
    settings.setQuotationTriggers('\r');
    settings.setMaxColumns(schema.size() + 1);
    settings.getFormat().setLineSeparator("\n");
    writer = new CsvWriter(out, StandardCharsets.UTF_8, settings);
    writer.writeRow(Stream.of(schema.fieldNames()).map(CsvTableWriter::inert).toArray());
  }

  @Override
  public void write(@Nullable Object[] row) {
    @Nullable Object[] cells = new Object[row.length];
    for (int i = 0; i < row.length; i++) {
      cells[i] = row[i] instanceof String text ? spelled(text, types[i]) : row[i];
    }
    writer.writeRow(cells);
  }

  private String spelled(String text, DataType type) {
    if (!(type instanceof TimestampType || type instanceof TimestampNTZType)) {
      return inert(text);
    }
    Instant time = Instant.EPOCH.plus(KeyColumn.asLong(text, type), ChronoUnit.MICROS);
    return TIME.format(
            type instanceof TimestampType
                ? time.atZone(zone)
                : LocalDateTime.ofInstant(time, ZoneOffset.UTC))
        .replaceFirst("(\\.\\d{3})000", "$1");
  }

  private static String inert(String text) {
    boolean plain = text.isEmpty() || Character.isLetterOrDigit(text.charAt(0));
    return !plain && FORMULA.matcher(text).find() ? "'" + text : text;
  }

  /** Takes the apostrophe of {@link #inert(String)} off again. */
  static String original(String text) {
    return text.startsWith("'") && FORMULA.matcher(text.substring(1)).find()
        ? text.substring(1)
        : text;
  }

  static Column original(Column text) {
    Column rest = regexp_replace(text, "\\A'", "");
    return when(text.startsWith("'").and(rest.rlike(FORMULA.pattern())), rest).otherwise(text);
  }

  @Override
  public void finish() {
    writer.flush();
  }
}
