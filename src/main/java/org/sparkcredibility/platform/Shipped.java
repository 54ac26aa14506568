package org.sparkcredibility.platform;

import java.io.Serializable;
import java.util.Map;
import java.util.WeakHashMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * A value for all the tasks of a job. A large one is broadcast, and unpacked once on each executor.
 * It travels in Java's serialised form, because Kryo, which a session may use, cannot read records.
 */
public final class Shipped<T extends Serializable> implements Serializable {
  /** Below this size a broadcast costs more than it saves. */
  private static final int BROADCAST_FROM = 16 << 10;

  /** Unpacked values by the identity of their bytes, so that each is freed with its broadcast. */
  private static final Map<byte[], Object> UNPACKED = new WeakHashMap<>();

  private final byte[] inline;
  private final @Nullable Broadcast<byte[]> broadcast;

  public Shipped(SparkSession spark, T value) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    byte[] bytes = Serial.write(value);
    this.broadcast = bytes.length < BROADCAST_FROM ? null : context.broadcast(bytes);
    this.inline = broadcast == null ? bytes : new byte[0];
  }

  /** Tasks may share the value, and so must not change it. */
  @SuppressWarnings("unchecked") // The bytes were made from a T.
  public T value() {
    if (broadcast == null) {
      return (T) Serial.read(inline, Object.class);
    }
    byte[] bytes = broadcast.value();
    synchronized (UNPACKED) {
      return (T) UNPACKED.computeIfAbsent(bytes, packed -> Serial.read(packed, Object.class));
    }
  }

  /** Frees the memory at once, when no task will need the value again. */
  public void release() {
    if (broadcast != null) {
      broadcast.destroy(false);
    }
  }
}
