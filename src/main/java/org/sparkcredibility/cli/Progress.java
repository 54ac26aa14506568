package org.sparkcredibility.cli;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.sparkcredibility.platform.SparkJobs;

/** Keeps one line on a terminal up to date with the running stage, and clears it after each job. */
final class Progress extends SparkListener {
  private static final String CLEAR = "\r\u001b[K";

  private final PrintWriter err;
  private final long start = System.nanoTime();
  private final Map<Integer, Stage> stages = new HashMap<>();

  private static final class Stage {
    final String name;
    final int tasks;
    int done;

    Stage(String name, int tasks) {
      this.name = name;
      this.tasks = tasks;
    }
  }

  Progress(PrintWriter err) {
    this.err = err;
  }

  /** Whether standard error is a terminal. The launcher says so, since Java cannot tell. */
  @SuppressWarnings("SystemConsoleNull") // Null without a terminal, on Java 17 and 21.
  static boolean isWanted() {
    String told = System.getenv("CREDIBILITY_PROGRESS");
    return told != null ? told.equals("1") : System.console() != null;
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    Properties properties = event.properties();
    String name = properties == null ? null : properties.getProperty(SparkJobs.DESCRIPTION);
    Stage stage =
        new Stage(
            name == null ? "read" : name.lines().findFirst().orElse(""),
            event.stageInfo().numTasks());
    stages.put(event.stageInfo().stageId(), stage);
    show(stage);
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    Stage stage = stages.get(event.stageId());
    if (stage != null && event.taskInfo().successful()) {
      stage.done++;
      show(stage);
    }
  }

  @Override
  public void onJobEnd(SparkListenerJobEnd event) {
    stages.values().removeIf(stage -> stage.done >= stage.tasks);
    err.print(CLEAR);
    err.flush();
  }

  private void show(Stage stage) {
    long seconds = (System.nanoTime() - start) / 1_000_000_000;
    err.print(
        CLEAR
            + "[%d s] %.48s: %d of %d tasks"
                .formatted(seconds, stage.name, stage.done, stage.tasks));
    err.flush();
  }
}
