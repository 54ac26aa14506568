package org.sparkcredibility.output;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CheckedOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.sparkcredibility.platform.HadoopSettings;
import org.sparkcredibility.platform.Storage;
import org.sparkcredibility.run.ResultTable;

/**
 * Writes one file of a table, in a task or on the driver.
 *
 * @param inPlace whether the file gets its final name, which all attempts of its task share
 */
record PartWriter(
    String folder, boolean inPlace, StructType schema, boolean csv, Map<String, String> settings)
    implements Serializable {

  /** A file that is finished. */
  record Part(String name, int number, long rows, long checksum) implements Serializable {}

  /** Writes rows in a file format to a stream, which it never closes. */
  interface Format {
    /** Writes a row whose cells are in the form that {@link ResultTable} describes. */
    void write(@Nullable Object[] row) throws IOException;

    /** Writes what is still buffered, and the file's end. */
    void finish() throws IOException;
  }

  String finalName(int number) {
    return String.format(Locale.ROOT, "part-%05d.%s", number, csv ? "csv" : "parquet");
  }

  Part write(Iterator<@Nullable Object[]> rows, int number, long attempt) throws IOException {
    Path path = new Path(folder, inPlace ? finalName(number) : "attempt-" + attempt);
    Configuration hadoop = HadoopSettings.unpack(settings);
    FSDataOutputStream out = Storage.of(path, hadoop).create(path, true);
    boolean whole = false;
    try {
      PartChecksum checksum = new PartChecksum(csv);
      OutputStream checked = new CheckedOutputStream(out, checksum);
      Format file =
          csv
              ? new CsvTableWriter(checked, schema, hadoop)
              : new ParquetTableWriter(new FSDataOutputStream(checked, null), schema, hadoop);
      long count = 0;
      for (; rows.hasNext(); count++) {
        file.write(rows.next());
      }
      file.finish();
      whole = true;
      out.close();
      return new Part(path.getName(), number, count, checksum.getValue());
    } finally {
      if (!whole && inPlace) {
        // Closing would put some of the rows in the place of another attempt's whole file.
        out.abort();
      } else if (!whole) {
        org.apache.hadoop.io.IOUtils.closeStream(out);
      }
    }
  }
}
