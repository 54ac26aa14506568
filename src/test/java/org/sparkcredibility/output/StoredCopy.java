package org.sparkcredibility.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.sparkcredibility.run.fit.FittedModel;

/** Stores a model as {@code tariffs.json} holds it, and reads it back. */
public final class StoredCopy {
  private StoredCopy() {}

  public static FittedModel of(FittedModel fitted) {
    try {
      return StoredModel.fittedModel(
          Json.MAPPER.readValue(
              Json.bytes(StoredModel.of(fitted, Map.of()), false), StoredModel.Stored.class));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
