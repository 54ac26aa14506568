package org.sparkcredibility.output.report;

import java.util.List;
import java.util.stream.Collectors;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.run.fit.Methods;
import org.sparkcredibility.run.fit.ModelSpec;

/** Phrases that summaries and reports share. */
final class Words {

  private Words() {}

  /** A method's or a column's name in running text. */
  static String plain(String name) {
    return Methods.title(name).replace('_', ' ');
  }

  static String model(ModelSpec model) {
    return plain(model.title()) + (model.settings().isEmpty() ? "" : ", with " + settings(model));
  }

  /** The settings that the job gave, on one line. */
  static String settings(ModelSpec model) {
    return Grid.oneLine(
        model.settings().entrySet().stream()
            .filter(setting -> !setting.getKey().equals(ModelSpec.WITHOUT_CONTRACTS))
            .map(setting -> setting.getKey() + " = " + setting.getValue())
            .collect(Collectors.joining("; ")));
  }

  /** "a", "a and b", "a, b and c". */
  static String list(List<String> items) {
    int last = items.size() - 1;
    return last == 0
        ? items.get(0)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}
