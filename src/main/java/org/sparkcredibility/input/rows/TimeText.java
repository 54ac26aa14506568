package org.sparkcredibility.input.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.function.LongFunction;

/** Writes dates and timestamps as text, and remembers the latest, since the same few recur. */
public final class TimeText {
  private static final int REMEMBERED = 1 << 12;
  private static final DateTimeFormatter INSTANT =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSSSXXXXX", Locale.ROOT);

  private final LongFunction<String> spelling;
  private final long[] values = new long[REMEMBERED];
  private final byte[][] texts = new byte[REMEMBERED][];

  private TimeText(LongFunction<String> spelling) {
    this.spelling = spelling;
  }

  /** Spells days since 1970. */
  static TimeText ofDays() {
    return new TimeText(days -> LocalDate.ofEpochDay(days).toString());
  }

  /** Spells microseconds since 1970 as the instant in UTC. */
  static TimeText ofInstants() {
    return new TimeText(micros -> INSTANT.format(instant(micros).atOffset(ZoneOffset.UTC)));
  }

  /** Spells microseconds since 1970 as the clock showed them in a time zone. */
  static TimeText ofLocalTimes(ZoneId zone) {
    return new TimeText(micros -> instant(micros).atZone(zone).toLocalDateTime().toString());
  }

  /** Respells a timestamp key that was written with any offset as the instant in UTC. */
  public static String inUtc(String key) {
    return INSTANT.format(OffsetDateTime.parse(key, INSTANT).withOffsetSameInstant(ZoneOffset.UTC));
  }

  private static Instant instant(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }

  byte[] of(long value) {
    int slot = (int) ((value * 0x9E3779B97F4A7C15L) >>> 52);
    if (texts[slot] == null || values[slot] != value) {
      values[slot] = value;
      texts[slot] = spelling.apply(value).getBytes(UTF_8);
    }
    return texts[slot];
  }
}
