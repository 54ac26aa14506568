package org.sparkcredibility.output.folder;

import java.io.IOException;
import java.net.InetAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.platform.DeployMode;

/**
 * Recognises a path that only the driver's machine would hold. In cluster mode the cluster chooses
 * that machine, and removes the driver's folder or container when it ends.
 */
final class DriverDisk {
  /** The types of file system that one machine has alone. Others may be shared, as NFS is. */
  private static final Pattern OWN_DISK =
      Pattern.compile(
          "(?i)ext[234]|xfs|btrfs|zfs|f2fs|tmpfs|ramfs|overlay(fs)?|aufs|apfs|hfs|ntfs");

  private static final Pattern STANDALONE = Pattern.compile("spark://([^,]+):\\d+");

  private static final String ADVICE =
      "; in cluster mode give a URI on HDFS or an object store, or a folder on a shared file system";

  private DriverDisk() {}

  /**
   * Why a result must not go to the target, or null if it may.
   *
   * @param settings with Spark's own among them
   */
  static @Nullable String objection(FileSystem fs, Path target, Configuration settings)
      throws IOException {
    if (!(fs instanceof RawLocalFileSystem local) || !DeployMode.isCluster(settings::get)) {
      return null;
    }
    java.nio.file.Path path = local.pathToFile(target).toPath();
    java.nio.file.Path here = java.nio.file.Path.of("").toRealPath();
    // A container may start in the root, which also holds its mounts.
    if (here.getParent() != null && path.startsWith(here)) {
      return "lies in the driver's working folder, which the cluster removes" + ADVICE;
    }
    while (!Files.exists(path) && path.getParent() != null) {
      path = path.getParent();
    }
    return isOwnDisk(path) && !isMasterHere(settings.get("spark.master", ""))
        ? "is on a disk that only the driver's machine has" + ADVICE
        : null;
  }

  private static boolean isOwnDisk(java.nio.file.Path path) {
    try {
      return OWN_DISK.matcher(Files.getFileStore(path).type()).matches();
    } catch (IOException unknownMount) {
      return false;
    }
  }

  /** Whether a standalone master runs on this machine, which its user then knows. */
  private static boolean isMasterHere(String master) {
    Matcher standalone = STANDALONE.matcher(master);
    try {
      if (!standalone.matches()) {
        return false;
      }
      InetAddress address = InetAddress.getByName(standalone.group(1));
      return address.isLoopbackAddress() || NetworkInterface.getByInetAddress(address) != null;
    } catch (IOException unknownHost) {
      return false;
    }
  }
}
