package org.sparkcredibility.platform;

import java.util.function.BinaryOperator;

/** Where the driver runs. */
public final class DeployMode {
  private DeployMode() {}

  /**
   * Whether the cluster started the driver. On Kubernetes the driver's pod submits the job once
   * more, in client mode, and says so in a setting.
   *
   * @param settings gives the value of one of Spark's keys, or else the second argument
   */
  public static boolean isCluster(BinaryOperator<String> settings) {
    return settings.apply("spark.submit.deployMode", "client").equals("cluster")
        || Boolean.parseBoolean(settings.apply("spark.kubernetes.submitInDriver", "false"));
  }
}
