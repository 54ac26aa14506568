package org.sparkcredibility.input.file;

import java.util.Map;

/** A UTF-8 file without compression, for tests that supply its bytes themselves. */
public final class PlainText {
  public static final TextFile FILE = TextFile.stored(new DataFile("data.csv", 0, 0, Map.of()));

  private PlainText() {}
}
