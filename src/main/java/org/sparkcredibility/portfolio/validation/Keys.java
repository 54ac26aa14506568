package org.sparkcredibility.portfolio.validation;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.sparkcredibility.model.Segment;

/** The columns that together identify a contract. */
public record Keys(List<KeyColumn> segments, List<KeyColumn> levels, List<KeyColumn> contract)
    implements Serializable {

  /** The columns in the order of a result: segments, levels, contract. */
  public List<KeyColumn> shown() {
    return joined(segments, levels, contract);
  }

  /**
   * The columns in the order of a packed key, which starts with those that the claims must have.
   */
  public List<KeyColumn> packed() {
    return joined(contract, segments, levels);
  }

  private static List<KeyColumn> joined(
      List<KeyColumn> first, List<KeyColumn> second, List<KeyColumn> third) {
    List<KeyColumn> all = new ArrayList<>(first);
    all.addAll(second);
    all.addAll(third);
    return all;
  }

  /** Names a segment for a message: {@code line = marine}. */
  public String label(Segment segment) {
    return label(segments, segment.values());
  }

  /** Pairs values with the names of their columns. */
  public static String label(List<KeyColumn> columns, List<String> values) {
    StringBuilder label = new StringBuilder();
    for (int i = 0; i < values.size(); i++) {
      label
          .append(i == 0 ? "" : ", ")
          .append(columns.get(i).name())
          .append(" = ")
          .append(values.get(i));
    }
    return label.toString();
  }

  public int count() {
    return segments.size() + levels.size() + contract.size();
  }
}
