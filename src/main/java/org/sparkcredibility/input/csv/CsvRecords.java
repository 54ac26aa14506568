package org.sparkcredibility.input.csv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.input.file.Encoding;
import org.sparkcredibility.input.file.TextFile;
import org.sparkcredibility.input.rows.Cell;
import org.sparkcredibility.input.rows.Utf8;
import org.sparkcredibility.input.text.Records;
import org.sparkcredibility.text.CellText;

/**
 * A cursor over the records of delimited text.
 *
 * <p>Spark's CSV reader must choose between quoted line breaks and reading in parallel, repairs
 * broken quotes silently, and decodes every cell. This one works on bytes, knows its offset, and
 * confines a broken quote to its own line.
 */
final class CsvRecords implements Records {
  /** The limit on a record, in bytes. */
  static final int LONGEST = 1 << 20;

  private static final int LARGEST_BUFFER = 4 * LONGEST;

  /** The most bytes in one read, so that Java's native buffer fits the processor's cache. */
  private static final int LARGEST_READ = 1 << 16;

  private final InputStream in;
  private final TextFile file;
  private final Dialect dialect;
  private final Encoding encoding;
  private byte[] buffer;
  private long bufferOffset;
  private int limit;
  private boolean exhausted;

  private int start;
  private int next;
  private int count;

  /** For each field, where it starts and ends in the buffer, without its quotes. */
  private int[] bounds = new int[64];

  private byte escape;
  private boolean brokenQuote;
  private boolean ascii;
  private boolean escaped;

  /**
   * Whether the record is ASCII without quotes or padding, so that its fields stand as they are.
   */
  private boolean bare;

  /** Reads a stream that starts at this offset of the file. */
  CsvRecords(InputStream in, long offset, TextFile file, Dialect dialect) {
    this.in = in;
    this.file = file;
    this.dialect = dialect;
    this.encoding = file.streamEncoding();
    this.buffer = new byte[1 << 14];
    this.bufferOffset = offset;
  }

  /** Reads a part of the file that is in memory, and so allows {@link #lineAfter}. */
  CsvRecords(byte[] bytes, long offset, TextFile file, Dialect dialect) {
    this(InputStream.nullInputStream(), offset, file, dialect);
    buffer = bytes;
    limit = bytes.length;
    exhausted = true;
  }

  @Override
  public long position() {
    return bufferOffset + next;
  }

  @Override
  public boolean advance() {
    return scanUnquoted() || scanAny();
  }

  /** Finds the fields of an ASCII line without quotes, in one pass; false for any other. */
  private boolean scanUnquoted() {
    byte[] bytes = buffer;
    int[] found = bounds;
    byte delimiter = dialect.delimiter();
    int end = Math.min(limit - 1, next + LONGEST) - Long.BYTES;
    int from = next;
    int slot = 0;
    boolean padded = false;
    for (int word = from; word <= end; word += Long.BYTES) {
      for (long stops = ByteSearch.stops(bytes, word, delimiter); stops != 0; stops &= stops - 1) {
        int i = word + (Long.numberOfTrailingZeros(stops) >>> 3);
        byte stop = bytes[i];
        if (stop == delimiter || isLineEnd(stop)) {
          if (slot == found.length) {
            return false;
          }
          found[slot++] = from;
          found[slot++] = i;
          from = i + 1;
          if (stop != delimiter) {
            start = next;
            next = stop == '\r' && bytes[from] == '\n' ? from + 1 : from;
            count = slot >>> 1;
            bare = !padded;
            ascii = true;
            escaped = false;
            brokenQuote = false;
            return true;
          }
        } else if (stop == '"' || stop < 0) {
          return false;
        } else {
          padded = true;
        }
      }
    }
    return false;
  }

  /** Finds the fields of any record, trying each way of escaping a quote; false at the end. */
  private boolean scanAny() {
    if (!exhausted && limit - next <= LONGEST + 1) {
      fill();
    }
    // Pass over a byte-order mark.
    if (position() == 0 && limit >= 3 && (ByteBuffer.wrap(buffer).getShort() & 0xFFFF) == 0xEFBB) {
      next = 3;
    }
    start = next;
    if (start >= limit) {
      return false;
    }
    // Spark itself writes a quote inside quotes as \".
    brokenQuote = !(scan('"', false) || scan('\\', false) || (scan('"', true) && isOneRow()));
    if (brokenQuote) {
      scan((char) 0, false);
    }
    return true;
  }

  /**
   * Moves to the line after this position, whatever quotes there are, and returns where that is.
   */
  long lineAfter(long position) {
    start = (int) (position - bufferOffset);
    scan((char) 0, false);
    return position();
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public @Nullable String fault() {
    if (brokenQuote) {
      return "has a broken quote";
    }
    return dialect.fits(this)
        ? null
        : "has %d fields where the header has %d".formatted(count, dialect.named());
  }

  /** Whether a quote stands in a field without quotes, as where a quoted field's last line ends. */
  boolean hasBareQuote() {
    for (int field = 0; field < count; field++) {
      for (int i = bounds[2 * field]; i < bounds[2 * field + 1] && !isQuoted(field); i++) {
        if (buffer[i] == '"') {
          return true;
        }
      }
    }
    return false;
  }

  @Override
  public boolean isBlankFrom(int field) {
    for (int f = field; f < count; f++) {
      for (int i = bounds[2 * f]; i < bounds[2 * f + 1]; i++) {
        if (!CellText.isPadding(buffer[i])) {
          return false;
        }
      }
    }
    return true;
  }

  @Override
  public boolean readText(int field, Cell cell) {
    int from = field < count ? bounds[2 * field] : 0;
    int to = field < count ? bounds[2 * field + 1] : 0;
    if (!bare) {
      while (from < to && CellText.isPadding(buffer[from])) {
        from++;
      }
      while (to > from && CellText.isPadding(buffer[to - 1])) {
        to--;
      }
      if (from < to && (escaped || !(ascii || Utf8.isAscii(buffer, from, to)))) {
        return decode(
            isQuoted(field) ? unescaped(from, to) : Arrays.copyOfRange(buffer, from, to), cell);
      }
    }
    if (from == to) {
      cell.setNull();
    } else {
      cell.setText(buffer, from, to);
    }
    return true;
  }

  private boolean decode(byte[] bytes, Cell cell) {
    String text = encoding.decode(bytes);
    cell.setText(text == null ? "" : CellText.trim(text));
    return text != null;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(in);
  }

  boolean isQuoted(int field) {
    return bounds[2 * field] > start && buffer[bounds[2 * field] - 1] == '"';
  }

  private byte[] unescaped(int from, int to) {
    byte[] cell = new byte[to - from];
    int length = 0;
    int i = from;
    while (i < to) {
      i += isEscape(i, to) ? 1 : 0;
      cell[length++] = buffer[i++];
    }
    return length == cell.length ? cell : Arrays.copyOf(cell, length);
  }

  private boolean isEscape(int i, int end) {
    return buffer[i] == escape && i + 1 < end && (buffer[i + 1] == '"' || buffer[i + 1] == escape);
  }

  /** Finds the fields, with quotes ignored if nothing escapes them; false if a quote is broken. */
  private boolean scan(char quoteEscape, boolean lineBreaks) {
    byte[] bytes = buffer;
    byte delimiter = dialect.delimiter();
    int end = Math.min(limit, start + LONGEST + 1);
    escape = (byte) quoteEscape;
    escaped = false;
    bare = false;
    count = 0;
    int i = start;
    while (true) {
      int from = afterSpaces(i, end);
      int to;
      if (quoteEscape != 0 && from < end && bytes[from] == '"') {
        to = closingQuote(++from, end, lineBreaks);
        i = afterSpaces(to + 1, end);
        if (to < 0 || (i < end && bytes[i] != delimiter && !isLineEnd(bytes[i]))) {
          return false;
        }
      } else {
        i = ByteSearch.fieldEnd(bytes, i, end, delimiter);
        to = i;
      }
      if (2 * count == bounds.length) {
        bounds = Arrays.copyOf(bounds, 2 * bounds.length);
      }
      bounds[2 * count] = from;
      bounds[2 * count++ + 1] = to;
      if (i >= end || bytes[i] != delimiter) {
        break;
      }
      i++;
    }
    if (i - start > LONGEST) {
      throw new InvalidDataException(
          "%s has a line longer than the limit of 1 MB, at byte %d. Is it a table?"
              .formatted(file.file().name(), bufferOffset + start));
    }
    next = Math.min(limit, i + (i + 1 < limit && bytes[i] == '\r' && bytes[i + 1] == '\n' ? 2 : 1));
    ascii = Utf8.isAscii(bytes, start, next);
    return true;
  }

  private static boolean isLineEnd(byte b) {
    return b == '\n' || b == '\r';
  }

  private int afterSpaces(int from, int end) {
    int i = from;
    while (i < end && buffer[i] == ' ' && dialect.delimiter() != ' ') {
      i++;
    }
    return i;
  }

  private int closingQuote(int from, int end, boolean lineBreaks) {
    int i = from;
    while (i < end && (lineBreaks || !isLineEnd(buffer[i]))) {
      if (isEscape(i, end)) {
        escaped = true;
        i++;
      } else if (buffer[i] == '"') {
        return i;
      }
      i++;
    }
    return -1;
  }

  /** Whether quoted lines are one row, and not whole rows between two stray quotes. */
  private boolean isOneRow() {
    if (dialect.named() == 0 || dialect.trustQuotes()) {
      return true;
    }
    int fields = 1;
    for (int i = start; i <= next && count >= dialect.named(); i++) {
      if (i == next || isLineEnd(buffer[i])) {
        if (fields < dialect.named() && i > start && !isLineEnd(buffer[i - 1])) {
          return true;
        }
        fields = 1;
      } else if (buffer[i] == dialect.delimiter()) {
        fields++;
      }
    }
    return false;
  }

  /** Brings more than the longest record into the buffer, so that scanning never has to wait. */
  private void fill() {
    System.arraycopy(buffer, next, buffer, 0, limit - next);
    bufferOffset += next;
    limit -= next;
    next = 0;
    while (!exhausted && limit < LARGEST_BUFFER) {
      if (limit == buffer.length) {
        buffer = Arrays.copyOf(buffer, 4 * buffer.length);
      }
      try {
        int read = in.read(buffer, limit, Math.min(LARGEST_READ, buffer.length - limit));
        exhausted = read < 0;
        limit += Math.max(0, read);
      } catch (IOException e) {
        throw file.file().damaged(e);
      }
    }
  }
}
