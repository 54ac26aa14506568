package org.sparkcredibility.portfolio.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ByteTableTest {

  /** Enough long runs for some to share a hash, and short ones that differ only in length. */
  @Test
  void numbersRunsAsAMapWould() {
    Random random = new Random(1);
    ByteTable table = new ByteTable();
    Map<String, Integer> expected = new HashMap<>();
    for (int i = 0; i < 600_000; i++) {
      byte[] bytes = new byte[1 + random.nextInt(20)];
      for (int k = 0; k < bytes.length; k++) {
        bytes[k] = (byte) (random.nextInt(8) - 2);
      }
      String run = HexFormat.of().formatHex(bytes, 1, bytes.length);
      assertThat(table.find(bytes, 1, bytes.length)).isEqualTo(expected.getOrDefault(run, -1));
      expected.putIfAbsent(run, expected.size());
      assertThat(table.intern(bytes, 1, bytes.length)).isEqualTo(expected.get(run));
    }
  }

  @Test
  void runsWithOneFingerprintStayApart() {
    ByteTable table = new ByteTable();
    Set<Long> prints = new HashSet<>();
    long start = ByteHash.GOLDEN << 4;
    for (int number = 0; number < 100; number++) {
      // The second word undoes what the first did to the hash.
      byte[] run =
          ByteBuffer.allocate(16)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putLong(number)
              .putLong(ByteHash.mix(start, number))
              .array();
      prints.add(ByteHash.fingerprint(run, 0, 16));
      assertThat(table.find(run, 0, 16)).isEqualTo(-1);
      assertThat(table.intern(run, 0, 16)).isEqualTo(number);
      assertThat(table.find(run, 0, 16)).isEqualTo(number);
    }
    assertThat(prints).hasSize(1);
  }
}
