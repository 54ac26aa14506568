package org.sparkcredibility.output;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.Properties;

/** What a result says about the program that wrote it. */
public final class Product {
  public static final String NAME = "spark-credibility";

  /**
   * The format of stored models. It goes up when an earlier release could no longer read one
   * rightly.
   */
  static final int FORMAT = 4;

  private Product() {}

  public static String version() {
    try (InputStream in = Product.class.getResourceAsStream("product.properties")) {
      Properties properties = new Properties();
      properties.load(Objects.requireNonNull(in));
      return properties.getProperty("version", "unknown");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
