package org.sparkcredibility.model.wrapper.parts;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sparkcredibility.exhibit.Exhibit;
import org.sparkcredibility.exhibit.Grid;
import org.sparkcredibility.exhibit.Section;
import org.sparkcredibility.exhibit.TableRow;
import org.sparkcredibility.model.Method;
import org.sparkcredibility.model.Solution;

/** What the summary and the report show of a model in parts. */
final class PartExhibits {
  private PartExhibits() {}

  /** A row for each part of one segment. */
  static Grid overview(Solution segment) {
    return Grid.of(
        List.of(Parts.PART, "measure", "method", "share", "collective_mean", "k", "status"),
        segment.table(Parts.TABLE));
  }

  static List<Exhibit> of(Plan plan, List<Method> methods, Solution segment, List<Solution> parts) {
    String sum = Stream.of(plan.products).map(plan::name).collect(Collectors.joining(" + "));
    List<Exhibit> exhibits =
        new ArrayList<>(
            List.of(new Exhibit.Remark(Exhibit.Place.OPENING, "The premium is " + sum + ".")));
    exhibits.add(
        Section.of("The parts", overview(segment))
            .note(
                "The premium is "
                    + sum
                    + ". A product's share of the premium stands beside its last part. The table parts/ has every parameter."));
    List<TableRow> combined = segment.table(CombinedRelativities.TABLE);
    if (!combined.isEmpty()) {
      exhibits.add(
          Section.of(
                  "The combined relativities",
                  Grid.of(
                      List.of(Parts.PART, "factor", "level", "relativity"),
                      combined.subList(0, Math.min(combined.size(), 60))))
              .note("The table combined-relativities/ has them all."));
    }
    for (int i = 0; i < parts.size(); i++) {
      for (Exhibit exhibit :
          parts.get(i).formula() instanceof PartFormulas.Flat
              ? List.<Exhibit>of()
              : methods.get(i).exhibits(parts.get(i))) {
        if (exhibit instanceof Section own) {
          exhibits.add(
              new Section(
                  own.heading() + ", of " + plan.parts.get(i).name(), own.parts(), own.digest()));
        }
      }
    }
    return exhibits;
  }
}
