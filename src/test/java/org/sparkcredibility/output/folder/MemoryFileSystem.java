package org.sparkcredibility.output.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.commons.lang3.StringUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.security.AccessControlException;
import org.apache.hadoop.util.Progressable;

/**
 * A file system that fails on request. As hdfs it renames at once, and into an existing folder; as
 * anything else it copies and deletes file by file, like an object store, though as s3a it deletes
 * only when all is copied.
 */
public final class MemoryFileSystem extends FileSystem {
  private static final Map<String, Disk> DISKS = new ConcurrentHashMap<>();
  private static final AtomicInteger NUMBERS = new AtomicInteger();

  private URI uri;
  private Disk disk;

  @SuppressWarnings("ArrayRecordComponent")
  private record Entry(byte[] bytes, long time) {}

  /** The content of one such file system, and its faults. */
  static final class Disk {
    final Configuration conf = new Configuration(false);
    final String root;
    private final TreeMap<String, Entry> entries = new TreeMap<>(Map.of("/", new Entry(null, 0)));
    private long now = 1;
    private long countdown = Long.MAX_VALUE;
    private boolean fatal;
    private final Set<String> foreign = new HashSet<>();

    Disk(String scheme) {
      String authority = "d" + NUMBERS.incrementAndGet();
      root = scheme + "://" + authority;
      conf.set("fs." + scheme + ".impl", MemoryFileSystem.class.getName());
      conf.setBoolean("fs." + scheme + ".impl.disable.cache", true);
      DISKS.put(authority, this);
    }

    /** Fails one operation, or if fatal, also all that follow and without a chance to react. */
    void failAfter(int operations, boolean fatal) {
      countdown = operations;
      this.fatal = fatal;
    }

    /** Ends the faults, and says whether any occurred. */
    boolean mend() {
      boolean failed = countdown < 0;
      countdown = Long.MAX_VALUE;
      return failed;
    }

    /** Gives all below a folder to another user, so that none of it can be deleted or moved. */
    void giveAway(String folder) {
      foreign.addAll(below(folder));
    }

    private void checkOwner(Path path) throws IOException {
      if (foreign.contains(key(path))) {
        throw new AccessControlException("Permission denied");
      }
    }

    void pass(Duration time) {
      now += time.toMillis();
    }

    Map<String, String> files() {
      Map<String, String> files = new TreeMap<>();
      entries.forEach(
          (path, entry) -> {
            if (entry.bytes != null) {
              files.put(path, new String(entry.bytes, UTF_8));
            }
          });
      return files;
    }

    List<String> below(String path) {
      synchronized (DISKS) {
        return entries.keySet().stream().filter(p -> (p + "/").startsWith(path + "/")).toList();
      }
    }

    private void operate() throws IOException {
      if (--countdown < 0 && fatal) {
        throw new Death();
      }
      if (countdown == -1) {
        throw new IOException("disk trouble");
      }
    }
  }

  /** Stands for kill -9: no operation succeeds after it. */
  static final class Death extends Error {}

  @Override
  public void initialize(URI name, Configuration conf) {
    uri = URI.create(name.getScheme() + "://" + name.getAuthority());
    disk = DISKS.get(name.getAuthority());
    setConf(conf);
  }

  @Override
  public URI getUri() {
    return uri;
  }

  private static String key(Path path) {
    return path.toUri().getPath();
  }

  private Entry entry(Path path) throws IOException {
    synchronized (DISKS) {
      disk.operate();
      Entry entry = disk.entries.get(key(path));
      if (entry == null) {
        throw new FileNotFoundException(key(path));
      }
      return entry;
    }
  }

  private FileStatus status(String key, Entry entry) {
    return new FileStatus(0, entry.bytes == null, 1, 1, entry.time, new Path(uri + key));
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    return status(key(path), entry(path));
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    synchronized (DISKS) {
      entry(path);
      String folder = StringUtils.appendIfMissing(key(path), "/");
      return disk.entries.entrySet().stream()
          .filter(
              e ->
                  e.getKey().length() > folder.length()
                      && e.getKey().startsWith(folder)
                      && e.getKey().indexOf('/', folder.length()) < 0)
          .map(e -> status(e.getKey(), e.getValue()))
          .toArray(FileStatus[]::new);
    }
  }

  @Override
  @SuppressWarnings("InputStreamSlowMultibyteRead")
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    byte[] bytes = entry(path).bytes;
    return new FSDataInputStream(
        new FSInputStream() {
          private int position;

          @Override
          public int read() {
            return position < bytes.length ? bytes[position++] & 0xFF : -1;
          }

          @Override
          public void seek(long to) {
            position = (int) to;
          }

          @Override
          public long getPos() {
            return position;
          }

          @Override
          public boolean seekToNewSource(long to) {
            return false;
          }
        });
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission mode,
      boolean overwrite,
      int buffer,
      short copies,
      long block,
      Progressable progress)
      throws IOException {
    put(path, new byte[0]);
    return new FSDataOutputStream(
        new ByteArrayOutputStream() {
          @Override
          public void close() throws IOException {
            put(path, toByteArray());
          }
        },
        null);
  }

  private void put(Path path, byte[] bytes) throws IOException {
    synchronized (DISKS) {
      disk.operate();
      String key = key(path);
      for (int slash = key.lastIndexOf('/'); slash > 0; slash = key.lastIndexOf('/', slash - 1)) {
        disk.entries.putIfAbsent(key.substring(0, slash), new Entry(null, disk.now));
      }
      disk.entries.put(key(path), new Entry(bytes, disk.now));
    }
  }

  @Override
  public boolean mkdirs(Path path, FsPermission mode) throws IOException {
    put(path, null);
    return true;
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    disk.checkOwner(from);
    if (!exists(from)) {
      return false;
    }
    String destination = key(exists(to) ? new Path(to, from.getName()) : to);
    if (uri.getScheme().equals("hdfs")) {
      synchronized (DISKS) {
        for (String old : disk.below(key(from))) {
          disk.entries.put(
              destination + old.substring(key(from).length()), disk.entries.remove(old));
        }
        return true;
      }
    }
    for (String old : disk.below(key(from))) {
      put(new Path(destination + old.substring(key(from).length())), entry(new Path(old)).bytes);
      if (!uri.getScheme().equals("s3a")
          && entry(new Path(old)).bytes != null
          && !old.equals(key(from))) {
        delete(new Path(old), false);
      }
    }
    return delete(from, true);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    disk.checkOwner(path);
    List<String> doomed = disk.below(key(path));
    for (int i = doomed.size() - 1; i >= 0; i--) {
      synchronized (DISKS) {
        disk.operate();
        disk.entries.remove(doomed.get(i));
      }
    }
    return !doomed.isEmpty();
  }

  @Override
  public FSDataOutputStream append(Path path, int bufferSize, Progressable progress) {
    throw new UnsupportedOperationException();
  }

  @Override
  public void setWorkingDirectory(Path path) {
    throw new UnsupportedOperationException();
  }

  @Override
  public Path getWorkingDirectory() {
    return new Path(uri + "/");
  }
}
