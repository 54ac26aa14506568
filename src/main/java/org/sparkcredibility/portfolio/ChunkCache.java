package org.sparkcredibility.portfolio;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.history.Segment;
import org.sparkcredibility.portfolio.shuffle.Batches;
import org.sparkcredibility.portfolio.shuffle.Chunk;
import org.sparkcredibility.portfolio.validation.InputAudit;
import org.sparkcredibility.portfolio.validation.Rejection;

/** The {@link Chunk chunks} that came out of a shuffle, cached by the first pass over them. */
final class ChunkCache {
  private static final String AUDIT = "audit";

  private final SparkSession spark;
  private final StateMerger merger = new StateMerger();
  private JavaRDD<byte[]> chunks;
  private @Nullable InputAudit audit;
  private boolean released;

  /** Starts, in {@code states}, what a task sums; returns what takes its chunks. */
  interface Reader<T> extends Serializable {
    T open(PassStates states);
  }

  ChunkCache(SparkSession spark, JavaRDD<byte[]> chunks) {
    this.spark = spark;
    this.chunks = chunks;
  }

  JavaRDD<byte[]> chunks() {
    return released ? chunks : chunks.persist(StorageLevel.MEMORY_AND_DISK());
  }

  /** What became of the rows; null before the first pass. */
  @Nullable InputAudit audit() {
    return audit;
  }

  PassStates summarise(String description, Reader<Consumer<byte[]>> reader) {
    boolean first = audit == null;
    JavaRDD<PassStates> parts =
        chunks()
            .mapPartitions(
                some -> {
                  PassStates states = new PassStates();
                  Consumer<byte[]> taker = reader.open(states);
                  some.forEachRemaining(first ? taker.andThen(auditor(states)) : taker);
                  return List.of(states).iterator();
                });
    return run(description, () -> merger.merge(parts));
  }

  /**
   * Runs the first pass on the chunks as they leave the shuffle, and caches what the reader returns
   * for each. A task's states are cached as its last chunk, from where they are fetched.
   */
  PassStates summariseAndReplace(String description, Reader<UnaryOperator<byte[]>> reader) {
    chunks = chunks.mapPartitions(some -> replaced(some, reader));
    JavaRDD<byte[]> packed = chunks().flatMap(chunk -> Chunk.states(chunk).stream().iterator());
    return run(description, () -> merger.mergePacked(packed));
  }

  private static Iterator<byte[]> replaced(
      Iterator<byte[]> chunks, Reader<UnaryOperator<byte[]>> reader) {
    PassStates states = new PassStates();
    UnaryOperator<byte[]> replacer = reader.open(states);
    Consumer<byte[]> auditor = auditor(states);
    return new Batches<>() {
      @Override
      protected boolean fill(Consumer<byte[]> out) {
        if (!chunks.hasNext()) {
          out.accept(Chunk.ofStates(states.pack(1).get(0)));
          return false;
        }
        out.andThen(auditor).accept(replacer.apply(chunks.next()));
        return true;
      }
    };
  }

  private static Consumer<byte[]> auditor(PassStates states) {
    InputAudit sum = states.get(AUDIT, Segment.WHOLE, InputAudit::new);
    return chunk -> Chunk.audit(chunk).ifPresent(sum::merge);
  }

  private PassStates run(String description, Supplier<PassStates> pass) {
    PassStates states = SparkJobs.run(spark, description, pass);
    if (audit == null) {
      audit = states.get(AUDIT, Segment.WHOLE, InputAudit::new);
    }
    return states;
  }

  /** The invalid rows that were skipped. */
  JavaRDD<Rejection> rejections() {
    return chunks().flatMap(chunk -> Chunk.rejections(chunk).iterator());
  }

  /** Whatever reads the chunks after this makes them again, and caches nothing. */
  void release() {
    released = true;
    chunks.unpersist(false);
  }
}
