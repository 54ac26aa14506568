package org.sparkcredibility.method;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A fitted segment.
 *
 * @param parameters its row of {@code parameters/}
 * @param tables its rows of the method's own tables, by table
 * @param warnings whole sentences; the segment's name is added for them
 */
public record Solution(
    Tariff tariff, Cells parameters, Map<String, List<Cells>> tables, List<String> warnings)
    implements Step {

  public static Solution of(Tariff tariff, Cells parameters) {
    return new Solution(tariff, parameters, Map.of(), List.of());
  }

  public Solution withTable(String name, List<Cells> rows) {
    Map<String, List<Cells>> more = new LinkedHashMap<>(tables);
    more.put(name, rows);
    return new Solution(tariff, parameters, more, warnings);
  }

  public Solution withWarnings(List<String> added) {
    List<String> more = new ArrayList<>(warnings);
    more.addAll(added);
    return new Solution(tariff, parameters, tables, more);
  }
}
