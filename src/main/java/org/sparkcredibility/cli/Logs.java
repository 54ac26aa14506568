package org.sparkcredibility.cli;

import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.config.Configuration;
import org.apache.logging.log4j.core.config.Configurator;
import org.apache.logging.log4j.core.config.builder.api.ConfigurationBuilderFactory;
import org.apache.logging.log4j.core.filter.DenyAllFilter;
import org.apache.spark.SparkConf;
import org.sparkcredibility.platform.DeployMode;

/** Sets how much of Spark's log reaches standard error. */
final class Logs {
  private Logs() {}

  /** Whether the log goes to the cluster's files, so that its level is the operator's choice. */
  static boolean belongsToCluster(SparkConf conf) {
    return DeployMode.isCluster(conf::get);
  }

  /**
   * Replaces the log's whole configuration, since Spark replaces the default when it first logs.
   */
  static void set(boolean verbose) {
    if (System.getProperty("log4j2.configurationFile") != null) {
      if (verbose) {
        Configurator.setRootLevel(Level.INFO);
      }
      return;
    }
    var log = ConfigurationBuilderFactory.newConfigurationBuilder();
    log.add(
        log.newAppender("console", "Console")
            .addAttribute("target", "SYSTEM_ERR")
            .add(
                log.newLayout("PatternLayout")
                    .addAttribute("pattern", "%d{HH:mm:ss} %p %c{1}: %m%n")));
    log.add(log.newRootLogger(verbose ? Level.INFO : Level.OFF).add(log.newAppenderRef("console")));
    Configurator.reconfigure(log.build());
    if (!verbose) {
      staySilent();
    }
  }

  /** Silences later configurations too, since Spark 4 loads its own once more when it starts. */
  private static void staySilent() {
    LoggerContext.getContext(false)
        .addPropertyChangeListener(
            change -> {
              if (change.getNewValue() instanceof Configuration loaded) {
                loaded.addFilter(DenyAllFilter.newBuilder().build());
              }
            });
  }
}
