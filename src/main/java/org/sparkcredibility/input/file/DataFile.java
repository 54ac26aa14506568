package org.sparkcredibility.input.file;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.sparkcredibility.InvalidDataException;
import org.sparkcredibility.platform.FileStamp;
import org.sparkcredibility.platform.Storage;
import org.sparkcredibility.text.Spelling;

/**
 * One file of a source.
 *
 * @param modified in milliseconds since 1970
 * @param partitions the values in the names of its folders, such as year=2025; empty text for null
 */
public record DataFile(String uri, long length, long modified, Map<String, String> partitions)
    implements Serializable {
  static DataFile of(FileStatus entry, Map<String, String> partitions) {
    return new DataFile(
        entry.getPath().toString(), entry.getLen(), entry.getModificationTime(), partitions);
  }

  public FileStamp stamp() {
    return new FileStamp(path().toUri().toString(), length, modified);
  }

  public Path path() {
    return new Path(uri);
  }

  public String name() {
    return Storage.show(path());
  }

  /**
   * The stored bytes from an offset on. A failure of the storage is thrown unchecked, which keeps
   * it apart from the IOException with which a decoder reports {@link #damaged damage}.
   */
  public InputStream open(long offset, Configuration conf) {
    try {
      FSDataInputStream in = Storage.of(path(), conf).open(path());
      return new InputStream() {
        @Override
        public int read() {
          byte[] one = new byte[1];
          return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int from, int most) {
          try {
            if (in.getPos() < offset) {
              in.seek(offset);
            }
            int read = in.read(bytes, from, most);
            if (read < 0 && in.getPos() < length) {
              throw new EOFException("it ends before the size that was listed");
            }
            return read;
          } catch (IOException e) {
            throw unreadable(e);
          }
        }

        @Override
        public void close() {
          IOUtils.closeQuietly(in);
        }
      };
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** The error for a failure of the storage, which a retry may not meet. */
  public UncheckedIOException unreadable(IOException cause) {
    return new UncheckedIOException("Cannot read " + name() + ": " + cause, cause);
  }

  /** The error for bytes that make no sense, which a retry would meet again. */
  public InvalidDataException damaged(IOException cause) {
    return new InvalidDataException(
        "%s is damaged or cut short: %s.".formatted(name(), cause), cause);
  }

  public InvalidDataException lacking(String column, List<String> own) {
    return new InvalidDataException(
        "%s has no column '%s', which the other files have.%s"
            .formatted(name(), column, Spelling.suggestion(column, own)));
  }
}
