package org.sparkcredibility.portfolio.cache;

import java.util.function.Consumer;
import org.sparkcredibility.model.History;
import org.sparkcredibility.portfolio.codec.ByteSink;
import org.sparkcredibility.portfolio.codec.ByteSource;
import org.sparkcredibility.portfolio.codec.Chunk;
import org.sparkcredibility.portfolio.codec.PackedKey;
import org.sparkcredibility.portfolio.validation.Keys;

/**
 * What is cached of a {@link Block} for a method that prices from {@link History#ofTotals totals}.
 * After the {@link Chunk}'s first byte, in the notation of {@link ByteSink}: the bucket's number,
 * and for each contract a run with its key, its number of observations, and its volume, mean and
 * largest loss as doubles.
 */
public final class TotalsBlock implements Consumer<History> {
  private final ByteSink out = new ByteSink();

  /** Starts the totals of a block, whose histories are then to be handed in. */
  public TotalsBlock(byte[] block) {
    out.putByte(Chunk.TOTALS);
    out.putWhole(Block.bucket(block));
  }

  @Override
  public void accept(History history) {
    PackedKey.of(history).writeTo(out);
    out.putWhole(history.observations());
    out.putDouble(history.volume());
    out.putDouble(history.mean());
    out.putDouble(history.largestLoss());
  }

  public byte[] toChunk() {
    return out.toArray();
  }

  static void forEach(byte[] chunk, Keys keys, Consumer<History> taker) {
    ByteSource in = new ByteSource(chunk, Chunk.BODY);
    in.nextWhole();
    while (in.hasMore()) {
      PackedKey key = new PackedKey(keys, chunk, in.skipRun(), in.position());
      taker.accept(
          History.ofTotals(key, in.nextInt(), in.nextDouble(), in.nextDouble(), in.nextDouble()));
    }
  }
}
