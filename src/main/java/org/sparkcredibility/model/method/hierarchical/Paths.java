package org.sparkcredibility.model.method.hierarchical;

import java.util.Arrays;
import java.util.List;

/**
 * Names a node by its labels from the top, as in {@code /north/7}; the root is the empty text. A
 * slash or percent sign within a label is escaped, so no two nodes share a path.
 */
final class Paths {
  public static final String ROOT = "";

  private Paths() {}

  public static String child(String parent, String label) {
    return parent + '/' + label.replace("%", "%25").replace("/", "%2F");
  }

  public static String parent(String path) {
    return path.substring(0, path.lastIndexOf('/'));
  }

  public static List<String> labels(String path) {
    return Arrays.stream(path.split("/", -1))
        .skip(1)
        .map(label -> label.replace("%2F", "/").replace("%25", "%"))
        .toList();
  }
}
