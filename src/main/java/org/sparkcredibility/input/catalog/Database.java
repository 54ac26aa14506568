package org.sparkcredibility.input.catalog;

import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.platform.Secrets;

/**
 * The options of a source with the format jdbc, each empty if it is not set.
 *
 * @param source the block of the job, for messages
 */
public record Database(String source, String url, String table, String query, String statedDriver) {
  /** The table and the database, with any secrets still in it. */
  public String description() {
    return (table.isEmpty() || table.startsWith("(") ? "a query" : table) + " in " + url;
  }

  /**
   * The class of the driver. Java's own search, which Spark uses, misses a jar that --jars added.
   *
   * @throws InvalidJobException if there is none, or the options do not say what to read
   */
  public String driver() {

    if (url.isEmpty() || table.isBlank() == query.isBlank()) {
      throw new InvalidJobException(
          "The format jdbc needs %1$s.options.url, and either %1$s.options.dbtable or %1$s.options.query."
              .formatted(source));
    }

    String found = statedDriver.isEmpty() ? accepting(url) : ifPresent(statedDriver);
    if (found == null) {
      throw new InvalidJobException(
          "%s: this Spark has no JDBC driver %s. Check %1$s.options.%s, or add the driver's jar, as with --jars."
              .formatted(
                  source,
                  statedDriver.isEmpty() ? "for " + Secrets.mask(url) : statedDriver,
                  statedDriver.isEmpty() ? "url" : "driver"));
    }
    return found;
  }

  private static @Nullable String ifPresent(String driver) {
    try {
      Class.forName(driver, false, Thread.currentThread().getContextClassLoader());
      return driver;
    } catch (ClassNotFoundException e) {
      return null;
    }
  }

  private static @Nullable String accepting(String url) {
    // Drivers that a program registered itself come first, as they do in Spark.
    List<Driver> drivers = new ArrayList<>(DriverManager.drivers().toList());
    try {
      ServiceLoader.load(Driver.class).forEach(drivers::add);
    } catch (ServiceConfigurationError broken) {
      // Java's own search also ends at a driver that cannot be loaded.
    }
    return drivers.stream()
        // Spark registers wrappers of its own, which cannot be named as a driver.
        .filter(driver -> !driver.getClass().getSimpleName().equals("DriverWrapper"))
        .filter(driver -> accepts(driver, url))
        .map(driver -> driver.getClass().getName())
        .findFirst()
        .orElse(null);
  }

  private static boolean accepts(Driver driver, String url) {
    try {
      return driver.acceptsURL(url);
    } catch (SQLException e) {
      return false;
    }
  }
}
