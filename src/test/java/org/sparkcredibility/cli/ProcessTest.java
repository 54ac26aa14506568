package org.sparkcredibility.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What shows only in a process of its own. */
class ProcessTest {
  @TempDir Path folder;

  /** Runs a command, and then lets a background thread fail. */
  public static final class WithStrayThread {
    public static void main(String[] arguments) {
      Main.main(arguments);
      new Thread(
              () -> {
                throw new IllegalStateException("stray");
              })
          .start();
    }
  }

  private Invocation run(Class<?> main, String... arguments) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                "sh",
                "-c",
                "umask 077; exec \"$@\"",
                "sh",
                System.getProperty("java.home") + "/bin/java",
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-BytecodeVerificationRemote",
                "@conf/java-options",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
    command.addAll(List.of(arguments));
    Path err = folder.resolve("err");
    ProcessBuilder process =
        new ProcessBuilder(command)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(err.toFile());
    process.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    return new Invocation(process.start().waitFor(), "", Files.readString(err));
  }

  @Test
  void aStrayThreadsTraceIsShownOnlyWhenVerbose() throws Exception {
    assertThat(run(WithStrayThread.class, "--version").err()).doesNotContain("stray");
    assertThat(run(WithStrayThread.class, "--version", "--verbose").err())
        .contains("stray", "\tat ");
  }

  @Test
  void theUmaskIsHonoured() throws Exception {
    Path made = folder.resolve("made");
    Invocation run =
        run(
            Main.class,
            "solve",
            "jobs/bayes.conf",
            "output.path=" + made + "/result",
            "--status-file=" + made + "/status.json");
    assertThat(run.status()).as(run.err()).isZero();
    try (Stream<Path> entries = Files.walk(made)) {
      List<Path> all = entries.toList();
      assertThat(all).contains(made.resolve("result/_SUCCESS"), made.resolve("status.json"));
      for (Path entry : all) {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(entry)))
            .as("%s", entry)
            .isEqualTo(Files.isDirectory(entry) ? "rwx------" : "rw-------");
      }
    }
  }
}
