package org.sparkcredibility.input.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.sparkcredibility.InvalidJobException;
import org.sparkcredibility.input.ReadContext;

/** Tells formats apart by content, since names such as part-0 or export.dat say nothing. */
public final class Formats {
  private static final Pattern JSON_NAME = Pattern.compile("(?i).*\\.(nd)?jsonl?(\\.\\w{2,7})?");
  private static final Pattern JSON_START = Pattern.compile("(?s)(\\[\\s*)?\\{\\s*\".*");

  private Formats() {}

  /** The one format of all the files. */
  public static String detect(Listing listing, ReadContext context) {
    List<String> formats = listing.probe(file -> of(file, context));
    for (int i = 1; i < formats.size(); i++) {
      if (!formats.get(i).equals(formats.get(0))) {
        throw new InvalidJobException(
            "%s.path holds files of several formats: %s is %s and %s is %s. Choose with a glob such as *.%3$s."
                .formatted(
                    context.spec().name(),
                    listing.files().get(0).name(),
                    formats.get(0),
                    listing.files().get(i).name(),
                    formats.get(i)));
      }
    }
    return formats.get(0);
  }

  private static String of(DataFile file, ReadContext context) {
    String name = file.path().getName().toLowerCase(Locale.ROOT);
    if (name.endsWith(".parquet") || name.endsWith(".orc")) {
      return name.substring(name.lastIndexOf('.') + 1);
    }
    String start = new String(TextFile.stored(file).read(0, 8, context.conf()), ISO_8859_1);
    if (start.startsWith("PAR1")) {
      return "parquet";
    } else if (start.matches("(?s)ORC[^\\p{Print}\\t].*")) {
      return "orc";
    } else if (start.startsWith("Obj\1")) {
      return "avro";
    } else if (start.startsWith("PK\3\4") || start.startsWith("\u00D0\u00CF\21\u00E0")) {
      return "xlsx";
    }
    boolean json =
        JSON_NAME.matcher(name).matches()
            || JSON_START.matcher(TextFile.of(file, 1024, context).start(context.conf())).matches();
    return json ? "json" : "csv";
  }
}
