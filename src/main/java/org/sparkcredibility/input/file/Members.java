package org.sparkcredibility.input.file;

import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;

/**
 * Unpacks the members of a gzip or bzip2 file in turn. Tapes and transfers in blocks pad them with
 * zeros, which Commons Compress would take for damage.
 */
final class Members extends InputStream {
  private final InputStream stored;
  private final boolean gzip;
  private InputStream member;
  private boolean padded;

  /** The stream must support marks, so that a member's decoder can stop right at its end. */
  Members(InputStream stored, boolean gzip) throws IOException {
    this.stored = stored;
    this.gzip = gzip;
    this.member = open();
  }

  private InputStream open() throws IOException {
    return gzip ? new GzipCompressorInputStream(stored) : new BZip2CompressorInputStream(stored);
  }

  /** Whether zeros followed any member that has been read. */
  boolean isPadded() {
    return padded;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public int read(byte[] bytes, int from, int most) throws IOException {
    int read;
    while ((read = member.read(bytes, from, most)) < 0 && hasAnother()) {
      member = open();
    }
    return read;
  }

  private boolean hasAnother() throws IOException {
    int next;
    do {
      stored.mark(1);
      next = stored.read();
      padded |= next == 0;
    } while (next == 0);
    stored.reset();
    return next > 0;
  }

  @Override
  public void close() throws IOException {
    try (stored) {
      member.close();
    }
  }
}
