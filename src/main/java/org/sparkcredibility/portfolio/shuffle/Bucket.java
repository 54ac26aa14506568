package org.sparkcredibility.portfolio.shuffle;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.history.RatedRows;
import org.sparkcredibility.history.Segment;
import org.sparkcredibility.portfolio.bytes.ByteSource;
import org.sparkcredibility.portfolio.bytes.ByteTable;
import org.sparkcredibility.portfolio.bytes.PackedKey;
import org.sparkcredibility.portfolio.bytes.PairTable;
import org.sparkcredibility.portfolio.bytes.PeriodCode;
import org.sparkcredibility.portfolio.layout.Layout;
import org.sparkcredibility.portfolio.layout.TableLayout;
import org.sparkcredibility.portfolio.validation.InputAudit;

/**
 * The contracts whose keys share a hash, while their rows come in. Repeated rows merge on arrival,
 * so without rating factors memory grows with the observations and claims of one bucket only.
 */
final class Bucket {
  private static final int ROOM = 256;

  final ByteTable contracts = new ByteTable();
  final BucketPeriods periods = new BucketPeriods();
  final BucketClaims claims;

  /** Null for a job without rating factors. */
  final @Nullable BucketRows rows;

  // One entry for each observation.
  int observations;
  int[] contract = new int[ROOM];
  int[] period = new int[ROOM];
  double[] volume = new double[ROOM];
  double[] ratio = new double[ROOM];
  double[] squares;

  private final Layout layout;
  private final InputAudit audit;
  private final boolean hasPeriods;
  private final boolean merges;
  private final boolean hasSquares;
  private final boolean valueIsRatio;
  private final PairTable observationOf = new PairTable();
  private long[] periodBits = new long[ROOM];
  private int indexed;

  Bucket(Layout layout, InputAudit audit) {
    this.layout = layout;
    this.audit = audit;
    this.hasPeriods = layout.input().period() != null;
    this.merges = hasPeriods || layout.mergesAllRows();
    this.hasSquares = layout.input().squares() != null;
    this.valueIsRatio = layout.input().rules().valueIsRatio();
    this.squares = new double[hasSquares ? ROOM : 0];
    this.claims = new BucketClaims(this, layout, audit.claims());
    this.rows = layout.input().factors().isEmpty() ? null : new BucketRows();
  }

  /** Takes a chunk of the records that {@link Packer} describes. */
  void addExposure(byte[] bytes) {
    ByteSource in = new ByteSource(bytes, Chunk.BODY);
    int before = observations;
    int merged = 0;
    while (in.hasMore()) {
      int owner = contracts.intern(bytes, in.skipRun(), in.position());
      long head = in.nextWhole();
      int when =
          hasPeriods && head >> 1 == PeriodCode.NONE ? -1 : periods.number(head >> 1, bytes, in);
      if ((head & 1) != 0) {
        noteCurrencies(owner, layout.input(), in.nextText(), in.nextText());
      }
      double value = in.nextAmount();
      double rowVolume = in.nextAmount();
      double rowRatio = valueIsRatio || rowVolume == 0 ? value : value / rowVolume;
      double rowSquares = hasSquares ? in.nextAmount() : 0;
      int i = RatedRows.NO_OBSERVATION;
      if (rowVolume == 0) {
        audit.input().addEmpty();
      } else {
        i = merges ? earlier(owner, when) : PairTable.ABSENT;
        if (i == PairTable.ABSENT) {
          i = newObservation(owner, when, rowVolume, rowRatio, rowSquares);
        } else {
          merge(i, rowVolume, rowRatio, rowSquares);
          merged++;
        }
      }
      if (rows != null) {
        rows.add(owner, i, rowVolume, rowRatio, bytes, in.skipRun(), in.position());
      }
    }
    audit.input().addUsed(observations - before, merged);
  }

  /** Most portfolios repeat no period, and a bit for each period spares them the table. */
  private int earlier(int owner, int when) {
    if (owner >= periodBits.length) {
      periodBits = Arrays.copyOf(periodBits, 2 * owner);
    }
    long bit = 1L << (when % Long.SIZE);
    if ((periodBits[owner] & bit) == 0) {
      periodBits[owner] |= bit;
      return PairTable.ABSENT;
    }
    for (; indexed < observations; indexed++) {
      observationOf.put(contract[indexed], period[indexed], indexed);
    }
    return observationOf.get(owner, when);
  }

  private int newObservation(
      int owner, int when, double rowVolume, double rowRatio, double rowSquares) {
    int i = observations++;
    if (i == contract.length) {
      grow(Math.addExact(i, i / 2));
    }
    contract[i] = owner;
    period[i] = when;
    volume[i] = rowVolume;
    ratio[i] = rowRatio;
    if (hasSquares) {
      squares[i] = rowSquares;
    }
    return i;
  }

  private void grow(int room) {
    contract = Arrays.copyOf(contract, room);
    period = Arrays.copyOf(period, room);
    volume = Arrays.copyOf(volume, room);
    ratio = Arrays.copyOf(ratio, room);
    squares = Arrays.copyOf(squares, hasSquares ? room : 0);
  }

  private void merge(int i, double rowVolume, double rowRatio, double rowSquares) {
    volume[i] += rowVolume;
    ratio[i] += (rowRatio - ratio[i]) * (rowVolume / volume[i]);
    if (hasSquares) {
      squares[i] += rowSquares;
    }
  }

  /** Only here is a claim's segment known, within which currencies must not mix. */
  void noteCurrencies(int owner, TableLayout table, String ofValue, String ofVolume) {
    Segment segment = key(owner).segment();
    audit.add(segment);
    noteCurrency(segment, table, table.value(), ofValue);
    noteCurrency(segment, table, table.volume(), ofVolume);
  }

  private void noteCurrency(
      Segment segment, TableLayout table, TableLayout.@Nullable Source column, String currency) {
    if (column != null && !currency.isEmpty()) {
      audit.currencies().add(segment, "'" + column.name() + "' of the " + table.name(), currency);
    }
  }

  PackedKey key(int owner) {
    return new PackedKey(
        layout.keys(), contracts.array(), contracts.start(owner), contracts.end(owner));
  }

  /** Forgets the contracts, and keeps the room for the next bucket's. */
  void clear() {
    contracts.clear();
    periods.clear();
    claims.clear();
    observationOf.clear();
    Arrays.fill(periodBits, 0);
    indexed = 0;
    observations = 0;
    if (rows != null) {
      rows.clear();
    }
  }
}
