package org.sparkcredibility.output.folder;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Names a run so that others on the same machine can tell at once whether it has died. */
final class Owner {
  /** The form of a name: machine, process, and a random number. */
  static final String FORM = "[0-9a-f]{16}-\\d{1,18}-[0-9a-f]{16}";

  private static final String MACHINE = machine();
  private static final Set<String> ABANDONED = ConcurrentHashMap.newKeySet();

  private Owner() {}

  static String newName() {
    return MACHINE + "-" + ProcessHandle.current().pid() + "-" + hex(UUID.randomUUID());
  }

  /** Notes that a run of this process ended without removing its files. */
  static void abandon(String name) {
    ABANDONED.add(name);
  }

  /** Whether a run has ended; false also when that cannot be known from here. */
  static boolean isKnownDead(String name) {
    String[] parts = name.split("-", -1);
    return ABANDONED.contains(name)
        || (parts[0].equals(MACHINE) && ProcessHandle.of(Long.parseLong(parts[1])).isEmpty());
  }

  /** An id shared by processes that see each other, which those of two containers do not. */
  private static String machine() {
    String identity;
    try {
      identity =
          Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
              + Files.readSymbolicLink(Path.of("/proc/self/ns/pid"));
    } catch (IOException notLinux) {
      try {
        identity = InetAddress.getLocalHost().getHostName();
      } catch (IOException nameless) {
        identity = UUID.randomUUID().toString();
      }
    }
    return hex(UUID.nameUUIDFromBytes(identity.getBytes(UTF_8)));
  }

  private static String hex(UUID id) {
    return HexFormat.of().toHexDigits(id.getLeastSignificantBits());
  }
}
