package org.sparkcredibility.input.text;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.sparkcredibility.input.SourceSpec;
import org.sparkcredibility.input.file.DataFile;
import org.sparkcredibility.input.text.ColumnSample.Content;
import org.sparkcredibility.input.text.FilePlan.Field;
import org.sparkcredibility.input.text.FilePlan.Parse;
import org.sparkcredibility.job.Role;
import org.sparkcredibility.text.ColumnNames;
import org.sparkcredibility.text.Notation;
import org.sparkcredibility.text.Notation.DateOrder;
import org.sparkcredibility.text.Notation.DecimalMark;

/**
 * One column across the files of a source.
 *
 * @param notation that of its cells once they are read
 * @param fields where it is in each file
 */
record UntypedColumn(Notation notation, List<Field> fields) {
  static UntypedColumn of(
      String name, boolean required, List<Sample> samples, Notations notations, SourceSpec spec) {
    List<Field> fields = new ArrayList<>();
    Set<Notation> used = new LinkedHashSet<>();
    List<ColumnSample> parts = new ArrayList<>();
    for (Sample sample : samples) {
      DataFile file = sample.file().file();
      String own = ColumnNames.find(name, sample.names(), spec.name() + " file " + file.name());
      if (own == null && required) {
        throw file.lacking(name, sample.names());
      }
      int index = own == null ? -1 : sample.names().indexOf(own);
      Notation notation = index < 0 ? Notation.AUTO : notations.of(sample, index);
      if (index >= 0) {
        used.add(notation);
        parts.add(sample.columns().get(index));
      }
      fields.add(
          index < sample.header().names().size()
              ? new Field(index, "", Parse.NOTHING, notation)
              : new Field(-1, file.partitions().getOrDefault(own, ""), Parse.NOTHING, notation));
    }
    Content content =
        spec.isLabel(name)
            ? Content.TEXT
            : spec.wants(name, Role.Holds.PERIOD)
                ? Content.TIMES
                : spec.isNumber(name)
                    ? Content.NUMBERS
                    : ColumnSample.pooled(parts.stream()).content();
    // A table has one notation for a column, so cells are parsed early where there may be several:
    // in files that differ, in a sheet's texts beside its numbers, and in columns that become one.
    boolean mixed =
        used.size() > 1
            || samples.get(0).file().delimiter() == RecordFile.NO_DELIMITER
            || (samples.size() > 1 && spec.wide() != null);
    if (content == Content.NUMBERS && mixed) {
      return parsed(fields, Parse.NUMBER, spec);
    }
    if (content == Content.TIMES && used.stream().map(Notation::dates).distinct().count() > 1) {
      return parsed(fields, Parse.DATE, spec);
    }
    Notation first = used.iterator().next();
    boolean agreed = used.stream().allMatch(other -> other.decimal() == first.decimal());
    return new UntypedColumn(
        agreed ? first : new Notation(DecimalMark.AUTO, first.dates(), true, spec.name()), fields);
  }

  private static UntypedColumn parsed(List<Field> fields, Parse parse, SourceSpec spec) {
    fields.replaceAll(f -> f.index() < 0 ? f : new Field(f.index(), "", parse, f.notation()));
    return new UntypedColumn(
        new Notation(DecimalMark.POINT, DateOrder.AUTO, false, spec.name()), fields);
  }
}
