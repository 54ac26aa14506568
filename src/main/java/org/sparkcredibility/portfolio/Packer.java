package org.sparkcredibility.portfolio;

import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Consumer;
import org.apache.commons.codec.digest.MurmurHash3;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Row;

/** Before the shuffle: validates one partition's rows and packs them by bucket of contracts. */
final class Packer extends Batches<Piece> {
  private static final int BUFFERED_BYTES = 8 << 20;

  private final Iterator<Row> rows;
  private final boolean claims;
  private final boolean squares;
  private final RowReader reader;
  private final ByteSink[] buckets;
  private final Tally tally = new Tally();
  private final RowCount count;
  private final Rejections rejections;

  Packer(Iterator<Row> rows, Layout layout, Layout.Table table, int bucketCount) {
    this.rows = rows;
    this.claims = !table.equals(layout.input());
    this.squares = table.squares() != null;
    this.reader = new RowReader(table, claims, layout.matchedKeys());
    this.buckets = new ByteSink[bucketCount];
    this.count = claims ? tally.claims() : tally.input();
    this.rejections = new Rejections(count, table.rules().skipInvalid());
    Arrays.setAll(buckets, unused -> new ByteSink());
  }

  @Override
  boolean fill(Consumer<Piece> out) {
    int buffered = 0;
    while (buffered < BUFFERED_BYTES && !rejections.isFull() && rows.hasNext()) {
      buffered += take(rows.next());
    }
    Piece.Kind kind = claims ? Piece.Kind.CLAIMS : Piece.Kind.EXPOSURE;
    for (int bucket = 0; bucket < buckets.length; bucket++) {
      if (buckets[bucket].size() > 0) {
        out.accept(new Piece(bucket, kind, buckets[bucket].toArray()));
        // A fresh buffer, because sorted input would in time grow every one to the full size.
        buckets[bucket] = new ByteSink();
      }
    }
    int anyBucket = TaskContext.getPartitionId() % buckets.length;
    rejections.flush(anyBucket, out);
    if (rows.hasNext()) {
      return true;
    }
    out.accept(new Piece(anyBucket, Piece.Kind.TALLY, Serial.write(tally)));
    return false;
  }

  /** Returns the number of bytes that the row added. */
  private int take(Row row) {
    count.read++;
    try {
      if (!reader.read(row)) {
        count.empty++;
        return 0;
      }
    } catch (RowReader.Invalid why) {
      rejections.add(reader.reject(row, why));
      return 0;
    }
    int hash = MurmurHash3.hash32x86(reader.key.array(), 0, reader.matchedLength, 0);
    ByteSink out = buckets[(int) ((Integer.toUnsignedLong(hash) * buckets.length) >>> 32)];
    int before = out.size();
    out.putRun(reader.key.array(), 0, reader.key.size());
    out.putRun(reader.period);
    out.putDouble(reader.value);
    if (!claims) {
      out.putDouble(reader.volume);
    }
    if (squares) {
      out.putDouble(reader.squares);
    }
    return out.size() - before;
  }
}
