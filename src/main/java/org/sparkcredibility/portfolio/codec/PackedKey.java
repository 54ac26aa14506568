package org.sparkcredibility.portfolio.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.model.Contract;
import org.sparkcredibility.model.History;
import org.sparkcredibility.model.Segment;
import org.sparkcredibility.portfolio.validation.KeyColumn;
import org.sparkcredibility.portfolio.validation.Keys;

/**
 * A contract's keys as bytes, which are decoded only on demand. They are the values of its
 * contract, segment and level columns, in that order: each a whole number or a run of UTF-8 text,
 * as {@link ByteSink} writes them.
 */
public final class PackedKey implements Contract {
  private final Keys keys;
  private final byte[] bytes;
  private final int start;
  private final int end;

  public PackedKey(Keys keys, byte[] bytes, int start, int end) {
    this.keys = keys;
    this.bytes = bytes;
    this.start = start;
    this.end = end;
  }

  /** The keys of a history that a portfolio handed out. */
  public static PackedKey of(History history) {
    return (PackedKey) history.contract();
  }

  /** Where the values of these columns end. */
  public static int end(byte[] bytes, int from, List<KeyColumn> columns) {
    ByteSource in = new ByteSource(bytes, from);
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).whole()) {
        in.nextWhole();
      } else {
        in.skipRun();
      }
    }
    return in.position();
  }

  public static List<String> texts(byte[] bytes, int from, List<KeyColumn> columns) {
    ByteSource in = new ByteSource(bytes, from);
    List<String> texts = new ArrayList<>(columns.size());
    for (KeyColumn column : columns) {
      texts.add(column.whole() ? Long.toString(in.nextWhole()) : in.nextText());
    }
    return texts;
  }

  /** The values in the order of {@link Keys#shown()}. */
  public List<String> texts() {
    List<String> texts = texts(bytes, segmentStart(), keys.segments());
    texts.addAll(texts(bytes, levelStart(), keys.levels()));
    texts.addAll(contractTexts());
    return texts;
  }

  /** The values of the contract's own columns. */
  public List<String> contractTexts() {
    return texts(bytes, start, keys.contract());
  }

  /** Fills the start of a row with longs and strings, in the order of {@link Keys#shown()}. */
  public void copyTo(@Nullable Object[] row) {
    ByteSource in = new ByteSource(bytes, start);
    copy(in, keys.contract(), row, keys.segments().size() + keys.levels().size());
    copy(in, keys.segments(), row, 0);
    copy(in, keys.levels(), row, keys.segments().size());
  }

  static void copy(ByteSource in, List<KeyColumn> columns, @Nullable Object[] row, int at) {
    for (int i = 0; i < columns.size(); i++) {
      row[at + i] = columns.get(i).whole() ? (Object) in.nextWhole() : in.nextText();
    }
  }

  /** Appends the keys as one run. */
  public void writeTo(ByteSink out) {
    out.putRun(bytes, start, end - start);
  }

  public Keys columns() {
    return keys;
  }

  /** Indexes contracts by their own keys, which are the last values of each list. */
  public static ByteTable contracts(Keys keys, List<List<String>> values) {
    ByteTable table = new ByteTable();
    ByteSink packed = new ByteSink();
    for (List<String> own : values) {
      packed.clear();
      Iterator<String> texts = own.listIterator(own.size() - keys.contract().size());
      for (KeyColumn column : keys.contract()) {
        if (column.whole()) {
          packed.putWhole(NumberUtils.toLong(texts.next()));
        } else {
          packed.putRun(texts.next().getBytes(UTF_8));
        }
      }
      table.intern(packed.array(), 0, packed.size());
    }
    return table;
  }

  /** Whether the contract's own keys are in a table that {@link #contracts} made. */
  public boolean isAmong(ByteTable contracts) {
    return contracts.find(bytes, start, segmentStart()) >= 0;
  }

  /** The number that a table gives this key. */
  public int intern(ByteTable contracts) {
    return contracts.intern(bytes, start, end);
  }

  /** The number that a table gives this contract's segment. */
  public int internSegment(ByteTable segments) {
    int from = segmentStart();
    return segments.intern(bytes, from, end(bytes, from, keys.segments()));
  }

  public Segment segment() {
    return new Segment(texts(bytes, segmentStart(), keys.segments()));
  }

  /** A test of a value's bytes, since decoding every key would be slow. */
  public interface TextTest {
    boolean holds(byte[] text, int from, int to);
  }

  /** Whether the test holds for any of the values that are text. */
  public boolean anyText(TextTest test) {
    ByteSource in = new ByteSource(bytes, start);
    return anyText(in, keys.contract(), test)
        || anyText(in, keys.segments(), test)
        || anyText(in, keys.levels(), test);
  }

  private boolean anyText(ByteSource in, List<KeyColumn> columns, TextTest test) {
    for (int i = 0; i < columns.size(); i++) {
      if (columns.get(i).whole()) {
        in.nextWhole();
      } else if (test.holds(bytes, in.skipRun(), in.position())) {
        return true;
      }
    }
    return false;
  }

  private int segmentStart() {
    return end(bytes, start, keys.contract());
  }

  private int levelStart() {
    return end(bytes, segmentStart(), keys.segments());
  }

  @Override
  public String label() {
    return Keys.label(keys.shown(), texts());
  }

  @Override
  public String level(String column) {
    for (int i = 0; i < keys.levels().size(); i++) {
      if (keys.levels().get(i).name().equals(column)) {
        return texts(bytes, levelStart(), keys.levels()).get(i);
      }
    }
    throw new IllegalArgumentException("not a level: " + column);
  }

  /** A hash of the contract's own keys as text, so the same in any file format and any segment. */
  @Override
  public long hash() {
    long hash = 0;
    for (String text : contractTexts()) {
      hash = MurmurHash3.hash128x64(text.getBytes(UTF_8))[0] + 31 * hash;
    }
    return hash;
  }

  /** A cheaper hash of all the keys, for sampling. */
  public int sampleHash() {
    return (int) ByteHash.mix(ByteHash.GOLDEN, ByteHash.fingerprint(bytes, start, end));
  }
}
