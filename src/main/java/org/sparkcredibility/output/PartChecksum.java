package org.sparkcredibility.output;

import java.util.zip.CRC32C;
import java.util.zip.Checksum;

/**
 * The CRC-32C of a table's file. In CSV it skips carriage returns, which a copy to Windows may add.
 */
final class PartChecksum implements Checksum {
  private final CRC32C sum = new CRC32C();
  private final boolean csv;

  PartChecksum(boolean csv) {
    this.csv = csv;
  }

  @Override
  public void update(int next) {
    if (!csv || next != '\r') {
      sum.update(next);
    }
  }

  @Override
  public void update(byte[] bytes, int from, int length) {
    int start = from;
    for (int i = from; csv && i < from + length; i++) {
      if (bytes[i] == '\r') {
        sum.update(bytes, start, i - start);
        start = i + 1;
      }
    }
    sum.update(bytes, start, from + length - start);
  }

  @Override
  public long getValue() {
    return sum.getValue();
  }

  @Override
  public void reset() {
    sum.reset();
  }
}
